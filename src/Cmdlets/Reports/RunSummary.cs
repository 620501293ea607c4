using SignFull.Core.Evaluation;
using SignFull.Core.Matching;
using SignFull.Core.Records;
using static System.FormattableString;

namespace SignFull.Cmdlets;

/// <summary>Puts a run's settings into words for a report. Pages get mailed, so files are named without their folders.</summary>
internal static class RunSummary
{
    private const int MostListed = 12;

    /// <param name="threshold">Stands in for that of the run.</param>
    public static ReviewSettings Of(string title, DuplicateRun? run, double? threshold)
    {
        List<(string, string)> listed = run is null ? [("Settings", "Not known: the rows did not come straight from one run")] : [.. Input(run.Files, run.Layout, run.GroupBy)];
        if ((threshold ?? run?.Threshold) is { } known)
        {
            listed.Add(("Threshold", Invariant($"{known}") + (threshold is null && run!.ThresholdChosen ? ", chosen from the data" : "")));
        }

        if (run is not null)
        {
            listed.Add(("Keeper", run.Keep switch
            {
                KeepRule.First => "The first row of each group",
                KeepRule.Last => "The last row of each group",
                _ => "The most typical row of each group",
            }));
        }

        if (run?.Store is { } store)
        {
            listed.Add(("Store", Path.GetFileName(store)));
        }

        return new()
        {
            Title = title,
            Threshold = threshold ?? run?.Threshold,
            RowsRead = run?.RowCount,
            ComparedColumns = run?.Layout.Columns,
            ComparesVectors = run?.Layout.Kind == RowKind.Vector,
            Listed = listed,
            Notes = run is { IdColumn: null } ? ["Ids are row numbers, so saved decisions hold only while the rows stay in this order. -IdProperty names a lasting id."] : [],
        };
    }

    public static IEnumerable<(string, string)> Input(IEnumerable<string> files, RowLayout layout, IReadOnlyList<string> groupBy)
    {
        if (files.Select(file => Path.GetFileName(file)).ToArray() is { Length: > 0 } names)
        {
            yield return (names.Length == 1 ? "File" : "Files", List(names));
        }

        yield return ("Compared", layout is { Kind: RowKind.Text, Columns: { } columns } ? List(columns)
            : layout.Dimension > 0 ? Invariant($"Vectors of {layout.Dimension:N0} numbers") : "Sparse vectors");
        if (groupBy.Count > 0)
        {
            yield return ("Must agree", List(groupBy));
        }
    }

    private static string List(IReadOnlyList<string> names) =>
        string.Join(", ", names.Take(MostListed)) + (names.Count > MostListed ? Invariant($" and {names.Count - MostListed:N0} more") : "");
}
