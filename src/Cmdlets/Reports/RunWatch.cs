using System.Management.Automation.Runspaces;
using System.Runtime.CompilerServices;
using SignFull.Core.Matching;

namespace SignFull.Cmdlets;

/// <summary>
/// Hears of the runs that end while a report is waiting for rows. Every command of a pipeline begins before the
/// first one ends, so this reaches the report even if no row does, or only copies.
/// </summary>
internal sealed class RunWatch : IDisposable
{
    // Weak, because a steppable pipeline may be dropped without being ended.
    private static readonly ConditionalWeakTable<RunWatch, Runspace> Open = [];
    private static readonly ConditionalWeakTable<Runspace, DuplicateRun> Latest = [];

    private DuplicateRun? _heard;
    private int _count;

    public RunWatch() => Open.Add(this, Runspace.DefaultRunspace);

    /// <summary>Null unless just one run has ended.</summary>
    public DuplicateRun? Heard => _count == 1 ? _heard : null;

    /// <summary>
    /// The shell's last run, if it gave no rows and no report heard of it: an empty result in a variable
    /// has nothing to carry its run on. Its input is not kept.
    /// </summary>
    public static DuplicateRun? EarlierEmpty =>
        Latest.TryGetValue(Runspace.DefaultRunspace, out DuplicateRun? run) && run.GaveNothing ? run : null;

    public static void Tell(DuplicateRun run)
    {
        DedupOptions told = new() { MinimumProbability = run.Options.MinimumProbability, KeepBy = run.Options.KeepBy };
        DuplicateRun light = run with { Fields = null, JoinInput = null, Matches = [], Options = told };
        Latest.AddOrUpdate(Runspace.DefaultRunspace, light);
        foreach ((RunWatch watch, _) in Open.Where(entry => entry.Value == Runspace.DefaultRunspace))
        {
            (watch._heard, watch._count) = (run, watch._count + 1);
            Latest.Remove(Runspace.DefaultRunspace);
        }
    }

    public void Dispose() => Open.Remove(this);
}
