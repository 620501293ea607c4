namespace SignFull.Core.Records.Cells;

/// <summary>
/// Every column that any source of one input has had so far, in order of first
/// appearance.
/// </summary>
internal sealed class ColumnUnion
{
    private readonly HashSet<string> _seen = new(StringComparer.OrdinalIgnoreCase);
    private ColumnSet? _latest;

    /// <summary>Replaced as it grows, and never changed, so that any thread may read it.</summary>
    public IReadOnlyList<string> Names { get; private set; } = [];

    public void Add(ColumnSet columns)
    {
        // Records whose keys are data, each with new ones, must not fill memory with names.
        if (columns != _latest && Names.Count < InputLimits.Columns)
        {
            string[] added = [.. columns.Names.Where(_seen.Add)];
            Names = added.Length == 0 ? Names : [.. Names, .. added];
            _latest = columns;
        }
    }
}
