using SignFull.Core.Codings;
using SignFull.Core.Matching;
using SignFull.Core.Projections;
using SignFull.Core.Records;

namespace SignFull.Core.Storage;

/// <summary>What a store remembers of the calls that made it, so that later calls need only its path.</summary>
/// <param name="Layout">Saved apart from the matrix, since an unfitted matrix has none.</param>
/// <param name="Threshold">Null until the first run that looks for duplicates.</param>
internal sealed record StoreSettings(
    Sketcher Sketcher, RowLayout Layout, string IdColumn, IReadOnlyList<string> GroupBy, IReadOnlyList<string> KeptColumns, double? Threshold)
{
    /// <summary>Fewer rows than this say too little about what is common, and about where duplicates begin.</summary>
    public const int MinRowsToLearn = 100;

    public Matrix Matrix => Sketcher.Matrix;

    /// <summary>Until there is a threshold, it accepts no pair.</summary>
    public PairJudge Judge => new CosineJudge(Threshold ?? double.PositiveInfinity);

    /// <summary>The threshold was chosen from too few rows, and the first batch that has enough chooses again.</summary>
    public bool IsThresholdProvisional { get; init; }

    /// <summary>The last run before the cut was changed. A row recorded by then is matched afresh when it comes again.</summary>
    public int LastStaleRun { get; init; }

    public ColumnRenames Renames { get; init; } = ColumnRenames.None;

    private string[] UsedColumns => [IdColumn, .. Layout.Columns ?? [], .. GroupBy];

    /// <summary>The hash of the -GroupBy values depends on their order, so a store has its own.</summary>
    public static string[] InOrder(IEnumerable<string> groupBy) => [.. groupBy.Distinct(StringComparer.OrdinalIgnoreCase).Order(StringComparer.OrdinalIgnoreCase)];

    /// <summary>These settings, keeping the given columns too.</summary>
    public StoreSettings Keeping(IEnumerable<string> columns) => this with { KeptColumns = [.. KeptColumns.Union(columns, StringComparer.OrdinalIgnoreCase)] };

    /// <summary>These settings, knowing that a column may come under another name.</summary>
    /// <exception cref="Common.SignFullException">The store has no such column, or has one of the other name.</exception>
    public StoreSettings Renaming(string name, string otherName) =>
        this with { Renames = Renames.With(name, otherName, UsedColumns, KeptColumns) };

    public bool Uses(string column) => UsedColumns.Contains(column, StringComparer.OrdinalIgnoreCase);
}
