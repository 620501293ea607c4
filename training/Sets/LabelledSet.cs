using SignFull.Core.Common;
using SignFull.Core.Matching;
using SignFull.Core.Records;

namespace SignFull.Training;

/// <summary>Rows whose true entities are known.</summary>
/// <param name="Family">The public set that it was made from, or the name of its generator.</param>
/// <param name="Entities">By row, equal for rows that are the same.</param>
/// <param name="FirstQuery">For a join, the row at which the reference ends.</param>
internal sealed record LabelledSet(
    string Family, string[] Columns, string[][] Rows, int[] Entities, int? FirstQuery = null)
{
    /// <summary>How much it counts in training.</summary>
    public float Weight { get; init; } = 1;

    public bool HasPairs => Rows.Length > 1 && FirstQuery != 0 && FirstQuery != Rows.Length;

    public bool IsJoin => FirstQuery is not null;

    public MatchInput ToInput(Work work) => FirstQuery is { } first
        ? MatchInput.Join(ToTable(Rows[first..]), ToTable(Rows[..first]),
            new(AreListed: true, new() { Named = Columns }), model: null, work)
        : MatchInput.Of(ToTable(Rows));

    /// <summary>Some of the rows, rising.</summary>
    public LabelledSet Where(Func<int, bool> keep)
    {
        int[] rows = [.. Enumerable.Range(0, Rows.Length).Where(keep)];
        return this with
        {
            Rows = Array.ConvertAll(rows, row => Rows[row]),
            Entities = Array.ConvertAll(rows, row => Entities[row]),
            FirstQuery = IsJoin ? rows.Count(row => row < FirstQuery) : null,
        };
    }

    public LabelledSet OneRowEach()
    {
        var seen = new HashSet<int>();
        return Where(row => seen.Add(Entities[row]));
    }

    private RowTable ToTable(string[][] all)
    {
        var table = new RowTable();
        foreach (string[][] rows in all.Chunk(4096))
        {
            table.Add(RowBatch.FromText(Columns, rows, firstRowNumber: table.Count + 1));
        }

        return table;
    }
}
