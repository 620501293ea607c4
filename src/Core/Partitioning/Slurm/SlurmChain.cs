using System.Globalization;
using SignFull.Core.Common;

namespace SignFull.Core.Partitioning.Slurm;

/// <summary>A job array of a search.</summary>
/// <param name="Stage">Null for the job that submits the later stages.</param>
internal sealed record SlurmJob(Stage? Stage, string Id, int TaskCount)
{
    public string Step => StepOf(Stage);

    public static string StepOf(Stage? stage) => stage?.ToString() ?? JobScripts.Submit;
}

/// <summary>The jobs of one launch, each waiting for the one before. They are known to Slurm by their names.</summary>
internal sealed class SlurmChain(WorkFolder folder)
{
    public const string Logs = "logs";

    private readonly SlurmClient _slurm = new(folder.Root) { Queue = SlurmQueue.Own };
    private readonly List<SlurmJob> _jobs = [];
    private readonly string _prefix = $"signfull-{folder.Tag}-";

    /// <summary>In the order they run.</summary>
    public IReadOnlyList<SlurmJob> Jobs => _jobs;

    /// <summary>Whether this process is the job that submits the later stages.</summary>
    public bool IsSubmitter => Environment.GetEnvironmentVariable("SLURM_JOB_NAME") == NameOf(null);

    private static IEnumerable<Stage?> Steps => [null, .. Enum.GetValues<Stage>()];

    /// <summary>Takes up the jobs that an earlier launch has left waiting or running.</summary>
    public bool TryAttach()
    {
        _slurm.Queue = SlurmQueue.Read(folder);
        Adopt(List().GroupBy(task => task.JobId).Where(job => job.Any(task => task.IsActive)));
        _slurm.Queue = _jobs.Count > 0 ? _slurm.Queue : SlurmQueue.Own;
        return _jobs.Count > 0;
    }

    /// <summary>Makes later jobs go where the earlier ones went.</summary>
    public void StayOnCluster() => _slurm.Queue = SlurmQueue.Read(folder);

    /// <param name="tasks">As sbatch's --array takes them.</param>
    /// <param name="command">The batch script and its arguments.</param>
    public SlurmJob Submit(Stage? stage, (string List, int Count) tasks, SlurmOptions options, string[] command)
    {
        string[] dependency =
            _jobs.Count > 0 ? [$"--dependency=afterok:{_jobs[^1].Id}", "--kill-on-invalid-dep=yes"] : [];

        // The log's path is relative because Slurm would expand any % in the name of the work folder.
        string[] arguments =
        [
            .. options.ArgumentsFor(stage), $"--job-name={NameOf(stage)}", $"--array={tasks.List}", .. dependency,
            $"--chdir={folder.Root}", $"--output={Logs}/{SlurmJob.StepOf(stage)}-%A_%a.log",
        ];
        string id = _slurm.Submit(arguments, command);
        _jobs.Add(new(stage, id, tasks.Count));
        if (_jobs.Count == 1)
        {
            _slurm.Queue.Save(folder);
        }

        return _jobs[^1];
    }

    /// <summary>The tasks of the chain, which gains any jobs that have been submitted from within it.</summary>
    public List<SlurmTask> Poll()
    {
        List<SlurmTask> tasks = List();
        if (_jobs.Exists(job => job.Stage is null))
        {
            Adopt(tasks.GroupBy(task => task.JobId).Where(job => Number(job.Key) > Number(_jobs[^1].Id)));
        }

        return tasks.FindAll(task => PlaceOf(task) >= 0);
    }

    public int PlaceOf(SlurmTask task) => _jobs.FindIndex(job => job.Id == task.JobId);

    public void CancelFrom(int place)
    {
        try
        {
            _ = _jobs.Exists(job => job.Stage is null) ? Poll() : null;
        }
        catch (SignFullException)
        {
            // The jobs that are known can still be cancelled.
        }

        _slurm.Cancel([.. _jobs.Skip(place).Select(job => job.Id).Reverse()]);
    }

    private static long Number(string id) => long.Parse(id, CultureInfo.InvariantCulture);

    private string NameOf(Stage? stage) => _prefix + SlurmJob.StepOf(stage);

    private List<SlurmTask> List() => _slurm.List(Steps.Select(NameOf));

    private void Adopt(IEnumerable<IGrouping<string, SlurmTask>> jobs) => _jobs.AddRange(
    [
        .. from job in jobs
           orderby Number(job.Key)
           select new SlurmJob(Steps.First(stage => NameOf(stage) == job.First().Name), job.Key, job.Count()),
    ]);
}
