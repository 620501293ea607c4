using SignFull.Core.Evaluation;
using SignFull.Core.Matching;
using SignFull.Core.Matching.Decisions;
using SignFull.Core.Records;
using static System.FormattableString;

namespace SignFull.Cmdlets;

/// <summary>Puts a run's settings into words for a report. Pages get mailed, so files are named without their folders.</summary>
internal static class RunSummary
{
    private const int MostListed = 40;

    /// <summary>For rows that bring no run.</summary>
    public static ReviewSettings OfUnknown(string title, double? threshold, long rowCount) => new()
    {
        Title = title,
        Threshold = threshold,
        WhenEmpty = rowCount == 0 ? "No rows reached this page." : "None of the rows is a duplicate or has a match.",
        Listed = threshold is null ? [] : [("Threshold", Invariant($"{threshold}"))],
        Notes = ["The settings, reasons and near misses are not known. To see them, pipe one run straight into the report."],
    };

    /// <param name="threshold">Stands in for that of the run.</param>
    public static ReviewSettings Of(string title, DuplicateRun run, double? threshold) => new()
    {
        Title = title,
        IsJoin = run.IsJoin,
        IsByFields = run.IsByFields,
        Threshold = threshold ?? (double.IsNaN(run.Threshold) ? null : run.Threshold),
        MinimumProbability = run.Options.MinimumProbability,
        ComparedColumns = Compared(run),
        ComparesVectors = run.Layout.Kind == RowKind.Vector,
        Input = run.JoinInput ?? run.Fields?.Input,
        Fields = run.Fields,
        Matches = run.Matches,
        WhenEmpty = WhenEmpty(run),
        Counts = Counts(run),
        Listed = [.. Settings(run, threshold).Where(setting => setting.Value.Length > 0)],
        Notes = run is { IdColumn: null, Columns.Count: > 0 } ? [MovedRows.Caveat] : [],
    };

    /// <summary>Says so where the page does not show the whole of the run.</summary>
    public static IEnumerable<string> NotesOnPipeline(DuplicateRun run, RunFinder finder)
    {
        if (finder.IsGuessed)
        {
            yield return "No rows reached this page. "
                + "The figures are those of the last run in the same shell, which gave none.";
        }
        else if (!finder.IsWhole)
        {
            string found = run.Summary.Split(Environment.NewLine)[0];
            const string Partial =
                "This page shows only the rows that were piped in, which are not just those that the run found.";
            yield return $"{Partial} {found}".Trim();
        }
    }

    /// <summary>The files, the columns that were compared and those that were not.</summary>
    public static IEnumerable<(string Name, string Value)> Input(DuplicateRun run)
    {
        ColumnUse[] ignored = [.. run.Columns.Where(column => !column.IsCompared)];
        (string Name, string Value)[] all =
        [
            (run.Files.Count == 1 ? "File" : "Files", List(run.Files.Select(file => Path.GetFileName(file)))),
            ("Reference", List(run.ReferenceFiles.Select(file => Path.GetFileName(file)))),
            ("Compared", run.Layout switch
            {
                { Kind: RowKind.Text } when run.IsJoin =>
                    List(run.Columns.Except(ignored).Select(column => column.Name)),
                { Kind: RowKind.Text } => List(Compared(run) ?? []),
                { Dimension: > 0 } => Invariant($"Vectors of {run.Layout.Dimension:N0} numbers"),
                _ => "Sparse vectors",
            }),
            ("Ignored", string.Join("; ", ignored.GroupBy(column => column.Reason, column => column.Name)
                .Select(same => $"{List(same)} ({same.Key})"))),
            ("Must agree", List(run.GroupBy)),
        ];
        return all.Where(setting => setting.Value.Length > 0);
    }

    private static string[]? Compared(DuplicateRun run) => run.Fields is { } fields
        ? [.. fields.Search.Model.Columns.Where(column => column.IsCompared).Select(column => column.Name)]
        : run.Layout.Columns
            ?.Except(run.Columns.Where(column => !column.IsCompared).Select(column => column.Name))
            .ToArray();

    private static string WhenEmpty(DuplicateRun run) => run switch
    {
        { RowCount: 0 } => "The input had no rows.",
        { IsJoin: true, MatchedRowCount: 0 } => "No row has a match.",
        { IsJoin: false, GaveNothing: true } => "No duplicates were found.",
        _ => $"None of the piped rows {(run.IsJoin ? "has a match" : "is a duplicate")}.",
    };

    private static (string, long)[] Counts(DuplicateRun run) => !run.IsJoin ? [("Rows read", run.RowCount)] :
    [
        ("Rows read", run.RowCount),
        ("Reference rows", run.ReferenceRowCount),
        ("With a match", run.MatchedRowCount),
        ("Without", run.RowCount - run.MatchedRowCount),
    ];

    private static (string Name, string Value)[] Settings(DuplicateRun run, double? threshold)
    {
        string chosen = threshold is null && run.ThresholdChosen ? ", chosen from the data" : "";
        double cosine = threshold ?? run.Threshold;
        double percent = 100 * run.Options.MinimumProbability;
        return
        [
            .. Input(run),
            run.IsByFields
                ? ("Matched", Invariant($"By fields, at a probability of {percent:0.####}% or more"))
                : ("Threshold", double.IsNaN(cosine) ? "" : Invariant($"{cosine}{chosen}")),
            ("Keeper", run.IsJoin || run.RowCount == 0 ? "" : Keeper(run)),
            ("Store", Path.GetFileName(run.Store) ?? ""),
            ("Options", run.Given),
        ];
    }

    private static string Keeper(DuplicateRun run) => run.Keep switch
    {
        _ when run.Options.KeepBy is { } column => $"Chosen by {column}",
        KeepRule.First => "The first row of each group",
        KeepRule.Last => "The last row of each group",
        KeepRule.MostComplete => "The most complete row of each group",
        _ => "The most typical row of each group",
    };

    private static string List(IEnumerable<string> names)
    {
        string[] all = [.. names];
        return string.Join(", ", all.Take(MostListed))
            + (all.Length > MostListed ? Invariant($" and {all.Length - MostListed:N0} more") : "");
    }
}
