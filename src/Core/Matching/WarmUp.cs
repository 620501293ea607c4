using SignFull.Core.Common;
using SignFull.Core.Records;

namespace SignFull.Core.Matching;

/// <summary>
/// A process's first run by fields spends most of its time having code compiled. A run on a few made-up rows gets that
/// done on another core, while the real rows are still being read.
/// </summary>
internal static class WarmUp
{
    // More than a row has partners, or no scan would be needed.
    private const int RowCount = FieldSearch.Partners + 8;

    private static readonly Lazy<Task> Started = new(() => Task.Run(Run));

    /// <param name="asked">Null if the rows are to decide.</param>
    public static void Start(MatchMethod? asked) =>
        _ = asked != MatchMethod.Cosine && Environment.ProcessorCount > 1 ? Started.Value : null;

    private static void Run()
    {
        string[] names = ["Anna Berg", "Anna Bergh", "Tom Hale", "T. Hale"];
        var rows = new RowTable();
        rows.Add(RowBatch.FromText(
            ["Name", "Street"],
            from row in Enumerable.Range(0, RowCount)
            select (string[])[names[row % names.Length], $"{InvariantText.Of(row / 2)} Mill Road"]));

        var work = new Work { Threads = 1 };
        var options = new DedupOptions { Keep = KeepRule.MostComplete };
        new FieldDeduplicator(new FieldRun(MatchInput.Of(rows), options, work), options, work).Group();
    }
}
