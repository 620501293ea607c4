using System.Diagnostics;
using SignFull.Core.Common;
using static System.FormattableString;

namespace SignFull.Core.Partitioning.Slurm;

/// <summary>Submits what is missing as a chain of job arrays, and follows it. It keeps no state: a search's jobs are known by their names.</summary>
internal sealed class SlurmEngine(WorkFolder folder, SlurmOptions options, Work work)
{
    private const string Logs = "logs";
    private const int LogLines = 20;

    // How long the controller may be silent before we stop following. The jobs go on regardless.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    private readonly SlurmClient _slurm = new(folder.Root);
    private readonly Dictionary<string, Stage> _stages = Enum.GetValues<Stage>().ToDictionary(stage => JobName(folder, stage));

    // In the order they run.
    private readonly List<(Stage Stage, string Id, int TaskCount)> _jobs = [];

    public void Run(bool wait)
    {
        // A stop takes back this command's own jobs, but not those that it merely follows.
        bool isOwner = false;
        try
        {
            using (new Launch(folder))
            {
                isOwner = !TryAttach();
                if (isOwner)
                {
                    Submit();
                }
            }

            if (wait && _jobs.Count > 0)
            {
                Follow();
            }
        }
        catch (Exception) when (isOwner && work.Token.IsCancellationRequested)
        {
            CancelAfter(null);
            throw;
        }
    }

    private static string JobName(WorkFolder folder, Stage stage) => $"signfull-{folder.Tag}-{stage}";

    private static string Tail(string path)
    {
        try
        {
            return string.Join('\n', File.ReadLines(path).TakeLast(LogLines));
        }
        catch (Exception e) when (e.IsFileFault())
        {
            return "(There is no log. Check that the node can write to the work folder.)";
        }
    }

    private bool TryAttach()
    {
        _jobs.AddRange(_slurm.List(_stages.Keys).GroupBy(task => task.JobId).Where(job => job.Any(task => task.IsActive))
            .Select(job => (Stage: _stages[job.First().Name], job.Key, job.Count())).OrderBy(job => job.Stage));
        if (_jobs.Count > 0)
        {
            work.Warn($"This search is in Slurm's queue already, as job {string.Join(", ", _jobs.Select(job => job.Id))}. Nothing more was submitted.");
        }

        return _jobs.Count > 0;
    }

    private void Submit()
    {
        List<StageStatus> remaining = Launch.Prepare(folder, work);
        string[] script = JobScripts.Write(folder, options);
        WorkFolder.MakeFolder(Path.Combine(folder.Root, Logs));
        try
        {
            foreach ((Stage stage, _, int[] missing) in remaining)
            {
                work.Token.ThrowIfCancellationRequested();
                int taskCount = Math.Min(options.TaskCount, folder.PartCount(stage));
                int[] tasks = [.. missing.Select(part => part % taskCount).Distinct().Order()];
                string array = tasks.Length == taskCount ? Invariant($"0-{taskCount - 1}") : string.Join(',', tasks);
                string[] dependency = _jobs.Count > 0 ? [$"--dependency=afterok:{_jobs[^1].Id}", "--kill-on-invalid-dep=yes"] : [];

                // The log's path is relative because Slurm would expand any % in the name of the work folder.
                string id = _slurm.Submit([
                    .. options.ArgumentsFor(stage), $"--job-name={JobName(folder, stage)}", $"--array={array}", .. dependency,
                    $"--chdir={folder.Root}", $"--output={Logs}/{stage}-%A_%a.log", .. script, stage.ToString(), Invariant($"{taskCount}")]);
                _jobs.Add((stage, id, tasks.Length));
                work.Inform(Invariant($"Stage {stage} is Slurm job {id}, of {tasks.Length} {(tasks.Length == 1 ? "task" : "tasks")}."));
            }
        }
        catch (SignFullException)
        {
            CancelAfter(null);
            throw;
        }
    }

    private void Follow()
    {
        SlurmTask? failed = null;
        var (running, silent) = (Stopwatch.StartNew(), Stopwatch.StartNew());
        for (bool isActive = true; isActive;)
        {
            // Often at first, for small jobs, then sparing the controller.
            work.Token.WaitHandle.WaitOne((int)Math.Clamp(running.ElapsedMilliseconds / 50, 500, 20_000));
            work.Token.ThrowIfCancellationRequested();
            List<SlurmTask> tasks;
            try
            {
                tasks = _slurm.List(_stages.Keys).FindAll(task => _jobs.Exists(job => job.Id == task.JobId));
                silent.Restart();
            }
            catch (SignFullException) when (silent.Elapsed < Patience)
            {
                continue;
            }

            // The failed task's fellows are left to finish, since a relaunch keeps their work.
            if (failed is null && (failed = tasks.Where(task => task.HasFailed).MinBy(task => (_stages[task.Name], task.Index))) is not null)
            {
                CancelAfter(_stages[failed.Name]);
                work.Warn(Invariant($"Task {failed.Index} of stage {_stages[failed.Name]} has failed, so the later stages are cancelled. Its log is '{LogPath(failed)}'."));
            }

            isActive = ShowProgress(tasks);
        }

        Report(failed);
    }

    private bool ShowProgress(List<SlurmTask> tasks)
    {
        ILookup<string, SlurmTask> active = tasks.Where(task => task.IsActive).ToLookup(task => task.JobId);
        int at = _jobs.FindIndex(job => active.Contains(job.Id));
        if (at >= 0)
        {
            (Stage stage, string id, int count) = _jobs[at];
            int done = count - active[id].Count(), running = active[id].Count(task => task.State != "PENDING");
            work.Progress(Invariant($"{stage} (stage {at + 1} of {_jobs.Count}, job {id}): {done} of {count} tasks done, {running} running"),
                _jobs.Take(at).Sum(job => job.TaskCount) + done, _jobs.Sum(job => job.TaskCount));
        }

        return at >= 0;
    }

    // The folder has the last word: it is complete or it is not, whatever Slurm remembers.
    private void Report(SlurmTask? failed)
    {
        if (StageStatus.Remaining(folder, work) is not [StageStatus unfinished, ..])
        {
            RepeatNotices();
            return;
        }

        const string Remedy = "Mend the cause and run the same command again; finished parts are kept.";
        string log = failed is null ? Path.Combine(folder.Root, Logs) : LogPath(failed);
        throw new SignFullException(ErrorId.TaskFailed, Fault.Operation, failed is null
            ? Invariant($"The jobs have left the queue, but stage {unfinished.Stage} lacks part {unfinished.Missing[0]}. See the logs in '{log}'. {Remedy}")
            : Invariant($"Task {failed.Index} of stage {_stages[failed.Name]} (Slurm job {failed.JobId}) ended as {failed.State}. {Remedy} Its log '{log}' ends:\n{Tail(log)}"))
        { Target = log };
    }

    // What the tasks said of the input went to their logs, where nobody would look after a success.
    private void RepeatNotices()
    {
        foreach (Notice notice in _jobs.Where(job => job.Stage is <= Stage.Fit or Stage.Group).SelectMany(job => StageRunner.Notices(folder, job.Stage, work)).Distinct())
        {
            if (notice.ErrorId.Length == 0)
            {
                work.Warn(notice.Message);
            }
            else
            {
                work.Fail(new(notice.ErrorId, Fault.Data, notice.Message));
            }
        }
    }

    private string LogPath(SlurmTask task) => Path.Combine(folder.Root, Logs, Invariant($"{_stages[task.Name]}-{task.JobId}_{task.Index}.log"));

    private void CancelAfter(Stage? stage) => _slurm.Cancel([.. _jobs.Where(job => stage is null || job.Stage > stage).Select(job => job.Id).Reverse()]);
}
