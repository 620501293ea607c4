using System.Runtime.CompilerServices;
using SignFull.Core.Matching.Columns;
using SignFull.Core.Matching.Evidence;

namespace SignFull.Core.Matching.Scoring;

/// <summary>
/// Lays out what the network sees of one column of a pair: its clues, its kind, the file's habits, and a summary
/// of the other columns, since a street says less once the postcode has agreed.
/// </summary>
internal sealed class ColumnInputs
{
    public const int Count = Comparison.ClueCount + FixedCount + 7 + SummaryCount;

    private const int KindCount = (int)ColumnKind.Code + 1;
    private const int FixedCount = KindCount + 9 + FileHabits.InputCount;
    private const int SummaryCount = 10;

    private readonly MatchColumn[] _columns;
    private readonly FileHabits _habits;
    private readonly float[][] _fixed;
    private readonly (float Matches, float Others)[][] _surprises;
    private readonly bool[] _identifies;

    /// <param name="columns">Those that are compared.</param>
    /// <param name="maxBits">What a value of one row says.</param>
    public ColumnInputs(MatchColumn[] columns, float maxBits, FileHabits habits)
    {
        (_columns, _habits) = (columns, habits);
        float allBits = Math.Max(columns.Sum(column => column.Bits), 1);
        _fixed = [.. columns.Select((column, at) => (float[])
        [
            .. Enumerable.Range(0, KindCount).Select(kind => kind == (int)column.Kind ? 1f : 0),
            Math.Min(column.Bits / maxBits, 1.5f),
            Math.Min(column.Bits / 16, 1),
            column.Bits / allBits,
            Comparison.Scale(column.MeanWords),
            habits.Matches[at].Shares[(int)Agreement.Same],
            habits.Matches[at].Shares[(int)Agreement.Different],
            habits.Matches[at].Likeness,
            habits.Matches[at].Conflicts,
            habits.Others[at].Likeness,
            .. habits.ToInputs(),
        ])];
        _surprises = [.. columns.Select((_, at) => Enum.GetValues<Agreement>().Select(level => (
            habits.Matches[at].Surprise(level, ColumnHabits.UsualAmongMatches),
            habits.Others[at].Surprise(level, ColumnHabits.UsualAmongOthers))).ToArray())];
        _identifies = Array.ConvertAll(columns, column => column.Identifies(maxBits));
    }

    /// <summary>
    /// The inputs that describe the column and the file, and the two surprises that follow from them.
    /// </summary>
    public static Range OfTheFile => (Comparison.ClueCount + KindCount)..(Comparison.ClueCount + FixedCount + 2);

    /// <summary>What all the columns of a pair add up to.</summary>
    public RowSummary Summarize(ReadOnlySpan<Comparison> pair)
    {
        RowSummary sum = default;
        for (int column = 0; column < pair.Length; column++)
        {
            Add(ref sum, column, pair[column], 1);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(Span<float> inputs, int column, in Comparison comparison, RowSummary rest, float cosine)
    {
        Add(ref rest, column, comparison, -1);
        ((ReadOnlySpan<float>)comparison.Clues).CopyTo(inputs);
        _fixed[column].CopyTo(inputs[Comparison.ClueCount..]);
        (float matches, float others) = _surprises[column][(int)comparison.Agreement];
        ReadOnlySpan<float> varying =
        [
            matches / 4,
            others / 4,
            comparison.Agreement == Agreement.Conflict ? 1 : 0,
            comparison.Agreement == Agreement.Different ? 1 : 0,
            2 * (comparison.Likeness - _habits.Matches[column].Likeness),
            2 * (cosine - _habits.MatchCosine),
            3 * (cosine - _habits.Threshold),
            cosine,
            Comparison.Scale(rest.Columns),
            Comparison.Scale(Math.Max(rest.Agreeing, 0) / 2),
            Comparison.Scale(Math.Max(rest.Differing, 0) / 2),
            rest.Agreeing / (rest.Agreeing + rest.Differing + 1),
            Math.Min(rest.SameIdentifiers, 1),
            Math.Min(rest.OtherIdentifiers, 1),
            Math.Min(rest.SameBirthDates, 1),
            Math.Min(rest.OtherGivenNames, 1),
            Math.Min(rest.SamePlaces, 3) / 3,
        ];
        varying.CopyTo(inputs[(Comparison.ClueCount + FixedCount)..]);
    }

    private void Add(ref RowSummary sum, int column, in Comparison comparison, float sign)
    {
        if (comparison.Agreement == Agreement.Blank)
        {
            return;
        }

        (ColumnKind kind, float bits) = (_columns[column].Kind, _columns[column].Bits);
        bool agrees = comparison.Agreement is Agreement.Same or Agreement.Typo or Agreement.Variant;
        bool differs = comparison.Agreement is Agreement.Different or Agreement.Conflict;
        bool isSame = comparison.Agreement == Agreement.Same;
        sum.Columns += sign;
        sum.Agreeing += sign * bits * comparison.Likeness;
        sum.Differing += sign * bits * (1 - comparison.Likeness);
        sum.SameIdentifiers += _identifies[column] && isSame ? sign : 0;
        sum.OtherIdentifiers += _identifies[column] && !agrees ? sign : 0;
        sum.SameBirthDates += kind == ColumnKind.BirthDate && isSame ? sign : 0;
        sum.OtherGivenNames += kind is ColumnKind.GivenName or ColumnKind.FullName && differs ? sign : 0;
        sum.SamePlaces += kind is ColumnKind.Address or ColumnKind.Phone && agrees ? sign : 0;
    }

    internal struct RowSummary
    {
        public float Columns, Agreeing, Differing;
        public float SameIdentifiers, OtherIdentifiers, SameBirthDates, OtherGivenNames, SamePlaces;
    }
}
