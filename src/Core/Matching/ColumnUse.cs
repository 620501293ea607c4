using SignFull.Core.Matching.Columns;
using SignFull.Core.Matching.Joining;
using SignFull.Core.Records;
using static System.FormattableString;

namespace SignFull.Core.Matching;

/// <summary>What a run did with each column.</summary>
internal sealed record ColumnUse(string Name, string Kind, bool IsCompared, string Reason, double Weight = 1)
{
    private const int MaxListed = 24;

    public double Bits { get; init; }

    public IReadOnlyList<string> Fillers { get; init; } = [];

    /// <summary>By cosine, every column of the layout is compared.</summary>
    public static ColumnUse[] Of(RowLayout layout, ColumnPairing? pairing = null) =>
        [.. (layout.Columns ?? ["the vector"]).Select(name => new ColumnUse(name, "", true, "")), .. LeftOut(pairing)];

    /// <param name="pairing">Of a join.</param>
    public static ColumnUse[] Of(MatchModel model, ColumnPairing? pairing = null) =>
    [
        .. model.Columns.Select(column =>
            new ColumnUse(NameOf(column), column.Kind.ToString(), column.IsCompared, column.Reason, column.Weight)
        {
            Bits = Math.Round(column.Bits, 1),
            Fillers = column.Fillers,
        }),
        .. LeftOut(pairing),
    ];

    /// <summary>A line for the compared columns, and one for each reason to ignore others.</summary>
    public static IEnumerable<string> Describe(IReadOnlyList<ColumnUse> columns)
    {
        yield return $"Compared: {List(columns.Where(column => column.IsCompared).Select(column => column.Name))}";
        string[] ignored = [.. columns.Where(column => !column.IsCompared).GroupBy(column => column.Reason)
            .Select(same => $"{List(same.Select(column => column.Name))} ({same.Key})")];
        if (ignored.Length > 0)
        {
            yield return $"Ignored: {string.Join($"{Environment.NewLine}         ", ignored)}";
        }
    }

    private static IEnumerable<ColumnUse> LeftOut(ColumnPairing? pairing) =>
        (pairing?.LeftOut ?? []).Select(column => new ColumnUse(column.Name, "", false, column.Reason));

    private static string NameOf(MatchColumn column) =>
        column.Sources is { } pair && !pair.First.SequenceEqual(pair.Reference, StringComparer.OrdinalIgnoreCase)
            ? $"{column.Name} with {string.Join(" + ", pair.Reference)}"
            : column.Name;

    // A name must not be able to send the terminal an escape sequence.
    private static string List(IEnumerable<string> names)
    {
        string[] all = [.. names];
        string listed = string.Join(", ", all.Take(MaxListed))
            + (all.Length > MaxListed ? Invariant($" and {all.Length - MaxListed:N0} more") : "");
        return string.Concat(listed.Select(letter => char.IsControl(letter) ? ' ' : letter));
    }
}
