using System.Management.Automation;

namespace SignFull.Cmdlets;

/// <summary>Works out which run a report's rows came from, and how much of it they are.</summary>
/// <param name="pipelinePosition">That of the report.</param>
internal sealed class RunFinder(int pipelinePosition) : IDisposable
{
    private readonly RunWatch _watch = new();
    private readonly HashSet<DuplicateRun> _carried = new(ReferenceEqualityComparer.Instance);
    private long _rowCount;

    /// <summary>Null for none, or several.</summary>
    public DuplicateRun? Run => _carried.Count switch
    {
        0 => _watch.Heard ?? (_rowCount == 0 ? RunWatch.EarlierEmpty : null),
        1 => _carried.First(),
        _ => null,
    };

    /// <summary>Whether the run is only the last that the shell knows of.</summary>
    public bool IsGuessed => _carried.Count == 0 && _watch.Heard is null;

    /// <summary>Whether every row that the run gave has come.</summary>
    public bool IsWhole => Run is { WritesElsewhere: false } run && run.WrittenCount == _rowCount;

    /// <summary>Whether no command stands between the run and the report, to take columns away.</summary>
    public bool IsStraight =>
        (_rowCount == 0 || _carried.Count > 0) && _watch.Heard?.PipelinePosition == pipelinePosition - 1;

    /// <returns>The row's run, the first time that it is seen.</returns>
    public DuplicateRun? Add(PSObject row)
    {
        _rowCount++;
        return DuplicateRun.Of(row) is { } run && _carried.Add(run) ? run : null;
    }

    public void Dispose() => _watch.Dispose();
}
