using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Matching.Columns;
using SignFull.Core.Matching.Decisions;
using SignFull.Core.Matching.Evidence;
using SignFull.Core.Matching.Scoring;
using SignFull.Core.Matching.Sketches;
using SignFull.Core.Records;

namespace SignFull.Core.Matching;

/// <summary>
/// All that was fitted to a file for matching by fields. It is immutable, and the same on every path and machine.
/// </summary>
internal sealed class MatchModel
{
    /// <summary>Up to this many rows, every sketch is scanned for each row's nearest, however faint.</summary>
    public const int ScanRows = 64_000;

    /// <summary>The cosine down to which such a scan looks.</summary>
    public const double ScanRadius = 0.2;

    // Equal rows that have less than this share of the usual values are judged like any others.
    private const float TellingShare = 0.7f;

    private readonly int[] _sources;
    private readonly float _usualBits;

    /// <param name="columns">One for each column of the map's layout.</param>
    public MatchModel(IReadOnlyList<MatchColumn> columns, Vocabulary vocabulary, FeatureMap features, FileHabits habits,
        TrainedWeights? weights = null)
    {
        (Columns, Vocabulary, Features) = (columns, vocabulary, features);
        _sources = [.. Enumerable.Range(0, columns.Count).Where(column => columns[column].IsCompared)];
        Compared = Array.ConvertAll(_sources, column => columns[column]);
        PatternColumns =
            [.. Enumerable.Range(0, Compared.Length).OrderByDescending(at => Compared[at].Bits * Compared[at].Fill)
                .Take(PairPattern.MaxColumns).Order()];
        KeyColumns =
            [.. Enumerable.Range(0, Compared.Length)
                .Where(at => Compared[at].Settles || Compared[at].Identifies(vocabulary.MaxBits))];
        Scorer = new(Compared, vocabulary.MaxBits, habits, weights ?? TrainedWeights.Shipped);
        Vetoes = new(Compared, vocabulary.MaxBits, habits.IsJoin);
        _usualBits = Compared.Sum(column => column.Bits * column.Fill);
    }

    public IReadOnlyList<MatchColumn> Columns { get; }

    public MatchColumn[] Compared { get; }

    /// <summary>The compared column in each place of a <see cref="PairPattern"/>.</summary>
    public int[] PatternColumns { get; }

    /// <summary>The compared columns whose equal values make a pair worth judging, however unlike the rest.</summary>
    public int[] KeyColumns { get; }

    public Vocabulary Vocabulary { get; }

    /// <summary>
    /// Gives the vectors whose sketches propose pairs. It cleans as the columns do, and skips those ignored.
    /// </summary>
    public FeatureMap Features { get; }

    public PairScorer Scorer { get; }

    public Vetoes Vetoes { get; }

    public FileHabits Habits => Scorer.Habits;

    /// <summary>The cosine that nearly all of the file's matches reach.</summary>
    public double Radius { get; init; } = ScanRadius;

    public Lessons Lessons { get; init; } = Lessons.None;

    /// <summary>Whether the sample held nothing that the cleaning for -MatchBy Cosine would have left in.</summary>
    public bool CleansOnlyNumbers => Columns.All(column =>
        column is { IsCompared: true, Fillers: [], Weight: 1, Cleaning: { DropsStamps: false, StockSentences.Count: 0 }, MeanWords: < 6 });

    public ColumnSketcher Sketcher => field ??= new(Compared);

    public MatchModel With(Lessons lessons) =>
        new(Columns, Vocabulary, Features, Habits, Scorer.Weights) { Radius = Radius, Lessons = lessons };

    /// <summary>The same columns and words, before anything is fitted to these habits or learned.</summary>
    public MatchModel WithHabits(FileHabits habits) => new(Columns, Vocabulary, Features, habits, Scorer.Weights);

    /// <summary>The model as it serves a join, or one file, whichever it was made for.</summary>
    public MatchModel For(bool isJoin) => isJoin == Habits.IsJoin ? this
        : new(Columns, Vocabulary, Features, Habits with { IsJoin = isJoin },
            Scorer.Weights)
        { Radius = Radius, Lessons = Lessons };

    /// <summary>The cosine down to which to propose pairs among so many rows.</summary>
    public double RadiusFor(long rowCount) => rowCount <= ScanRows ? ScanRadius : Radius;

    /// <param name="like">Lends the fields of the cells that the two rows have in common.</param>
    public FieldRow Read(RowBatch batch, int row, ReadRow? like = null)
    {
        var fields = new Field?[Compared.Length];
        for (int column = 0; column < fields.Length; column++)
        {
            ReadOnlySpan<char> cell = Cell(batch, row, column);
            if (like is { } known && cell.SequenceEqual(Cell(known.Batch, known.Row, column)))
            {
                fields[column] = known.Fields.Fields[column];
            }
            else if ((fields[column] = Compared[column].Read(cell)) is { } field)
            {
                Vocabulary.Prefetch(field, column);
            }
        }

        for (int column = 0; column < fields.Length; column++)
        {
            if (fields[column] is { } field && field != like?.Fields.Fields[column])
            {
                Vocabulary.Weigh(field, column);
            }
        }

        return new(fields);
    }

    /// <param name="column">Its place among those compared.</param>
    public Field? ReadUnweighed(RowBatch batch, int row, int column) => Compared[column].Read(Cell(batch, row, column));

    public ReadOnlySpan<char> Cell(RowBatch batch, int row, int column) => batch.Text(row, _sources[column]);

    public void Compare(FieldRow row, FieldRow other, Span<Comparison> results)
    {
        for (int column = 0; column < Compared.Length; column++)
        {
            results[column] = ColumnComparer.Compare(Compared[column].Kind, column, row, other);
        }
    }

    public bool ShareAKey(FieldRow row, FieldRow other)
    {
        foreach (int column in KeyColumns)
        {
            if (row.Fields[column] is { } field && field.Hash == other.Fields[column]?.Hash)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// A hash that is equal for exact repeats; 0 for a row that says too little for its repeats to be sure.
    /// </summary>
    public ulong ContentOf(FieldRow row)
    {
        (ulong hash, float bits) = (0, 0);
        for (int column = 0; column < Compared.Length; column++)
        {
            hash = Mix.At(hash, row.Fields[column]?.Hash ?? 0);
            bits += row.Fields[column] is null ? 0 : Compared[column].Bits;
        }

        return IsTelling(bits) ? hash | 1 : 0;
    }

    public PairPattern PatternOf(ReadOnlySpan<Comparison> columns)
    {
        (bool areEqual, bool shareKey, float bits) = (true, false, 0);
        for (int column = 0; column < Compared.Length; column++)
        {
            bool isSame = columns[column].Agreement == Agreement.Same;
            areEqual &= isSame || columns[column].Agreement == Agreement.Blank && columns[column][Clue.OneSided] == 0;
            shareKey |= isSame && Compared[column].Settles;
            bits += isSame ? Compared[column].Bits : 0;
        }

        return PairPattern.Of(columns, PatternColumns, isSettled: shareKey || (areEqual && IsTelling(bits)),
            isVetoed: Vetoes.Find(columns) >= 0);
    }

    private bool IsTelling(float bits) => bits > 0 && bits >= TellingShare * _usualBits;
}
