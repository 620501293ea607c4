using System.Diagnostics;
using SignFull.Core.Common;
using static System.FormattableString;

namespace SignFull.Core.Partitioning.Slurm;

/// <summary>Submits what is missing as a chain of job arrays, as far as the queue has room, and follows it.</summary>
internal sealed class SlurmEngine(WorkFolder folder, SlurmOptions options, Work work)
{
    private const int LogLines = 20;

    // How long the controller may be silent before we stop following. The jobs go on regardless.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    private readonly SlurmChain _chain = new(folder);

    /// <summary>
    /// How long to wait before asking Slurm again: well under the five minutes for which it
    /// remembers a task.
    /// </summary>
    public static TimeSpan PollInterval(TimeSpan followed) =>
        TimeSpan.FromSeconds(Math.Clamp(followed.TotalSeconds / 5, 3, 60));

    public void Run(bool wait)
    {
        // A stop takes back this command's own jobs, but not those that it merely follows.
        bool isOwner = false;
        try
        {
            using (TakeLaunch())
            {
                isOwner = !TryAttach();
                if (isOwner)
                {
                    Submit();
                }
            }

            if (wait && _chain.Jobs.Count > 0)
            {
                Follow();
            }
        }
        catch (Exception) when (isOwner && work.Token.IsCancellationRequested)
        {
            _chain.CancelFrom(0);
            throw;
        }
    }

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

    // The search must not fail because somebody has begun to follow it just as a job comes to submit more.
    private Launch TakeLaunch()
    {
        for (var waited = Stopwatch.StartNew(); ; Pause(TimeSpan.FromSeconds(1)))
        {
            try
            {
                return new(folder);
            }
            catch (SignFullException e)
                when (e.Id == ErrorId.WorkFolderBusy && _chain.IsSubmitter && waited.Elapsed < Patience)
            {
                work.Progress("Waiting for another command", 0);
            }
        }
    }

    private bool TryAttach()
    {
        if (_chain.IsSubmitter)
        {
            _chain.StayOnCluster();
        }
        else if (_chain.TryAttach())
        {
            string ids = string.Join(", ", _chain.Jobs.Select(job => job.Id));
            work.Warn($"This search is in Slurm's queue already, as job {ids}. Nothing more was submitted.");
        }

        return _chain.Jobs.Count > 0;
    }

    private void Submit()
    {
        List<StageStatus> remaining = Launch.Prepare(folder, work);
        string[] script = JobScripts.Write(folder, options);
        WorkFolder.MakeFolder(Path.Combine(folder.Root, SlurmChain.Logs));
        try
        {
            foreach ((Stage stage, _, int[] missing) in remaining)
            {
                work.Token.ThrowIfCancellationRequested();
                int taskCount = Math.Min(Math.Min(options.TaskCount, options.TasksAtOnce), folder.PartCount(stage));
                int[] tasks = [.. missing.Select(part => part % taskCount).Distinct().Order()];

                // Every task counts toward Slurm's MaxJobCount and a user's MaxSubmitJobs, even while it waits.
                if (_chain.Jobs.Sum(job => job.TaskCount) + tasks.Length > options.TasksAtOnce)
                {
                    SlurmJob submitter = _chain.Submit(null, ("0-0", 1), options, [.. script, JobScripts.Submit, "1"]);
                    work.Inform($"Slurm job {submitter.Id} will submit the stages from {stage} on.");
                    return;
                }

                string array = tasks.Length == taskCount ? Invariant($"0-{taskCount - 1}") : string.Join(',', tasks);
                string[] command = [.. script, $"{stage}", Invariant($"{taskCount}")];
                string id = _chain.Submit(stage, (array, tasks.Length), options, command).Id;
                work.Inform(Invariant($"Stage {stage} is Slurm job {id}, of {tasks.Length} {(tasks.Length == 1 ? "task" : "tasks")}."));
            }
        }
        catch (SignFullException)
        {
            _chain.CancelFrom(0);
            throw;
        }
    }

    private void Follow()
    {
        SlurmTask? failed = null;
        var (running, silent) = (Stopwatch.StartNew(), Stopwatch.StartNew());
        for (bool isActive = true; isActive;)
        {
            Pause(PollInterval(running.Elapsed));
            List<SlurmTask> tasks;
            try
            {
                tasks = _chain.Poll();
                silent.Restart();
            }
            catch (SignFullException) when (silent.Elapsed < Patience)
            {
                continue;
            }

            // The failed task's fellows are left to finish, since a relaunch keeps their work.
            if (failed is null
                && tasks.Where(task => task.HasFailed).MinBy(task => (_chain.PlaceOf(task), task.Index)) is { } first)
            {
                _chain.CancelFrom(_chain.PlaceOf(failed = first) + 1);
                work.Warn($"{Describe(failed)} has failed, so the later stages are cancelled. "
                    + $"Its log is '{LogPath(failed)}'.");
            }

            isActive = ShowProgress(tasks);
        }

        Report(failed);
    }

    private void Pause(TimeSpan time)
    {
        work.Token.WaitHandle.WaitOne(time);
        work.Token.ThrowIfCancellationRequested();
    }

    private bool ShowProgress(List<SlurmTask> tasks)
    {
        if (tasks.Where(task => task.IsActive).GroupBy(_chain.PlaceOf).MinBy(job => job.Key) is not { } active)
        {
            return false;
        }

        SlurmJob job = _chain.Jobs[active.Key];
        int done = job.TaskCount - active.Count(), running = active.Count(task => task.State != "PENDING");
        work.Progress(
            Invariant($"{job.Step} (job {job.Id}): {done} of {job.TaskCount} tasks done, {running} running"),
            _chain.Jobs.Take(active.Key).Sum(earlier => earlier.TaskCount) + done,
            _chain.Jobs.Sum(any => any.TaskCount));
        return true;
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
        string log = failed is null ? Path.Combine(folder.Root, SlurmChain.Logs) : LogPath(failed);
        string message = failed is null
            ? $"The jobs have left the queue, but stage {unfinished.Stage} "
                + Invariant($"lacks part {unfinished.Missing[0]}. See the logs in '{log}'. {Remedy}")
            : $"{Describe(failed)} (Slurm job {failed.JobId}) ended as {failed.State}. {Remedy} "
                + $"Its log '{log}' ends:\n{Tail(log)}";
        throw new SignFullException(ErrorId.TaskFailed, Fault.Operation, message) { Target = log };
    }

    // What the tasks said of the input went to their logs, where nobody would look after a success.
    private void RepeatNotices()
    {
        IEnumerable<Stage> stages = _chain.Jobs.Select(job => job.Stage).OfType<Stage>()
            .Where(stage => stage is <= Stage.Fit or Stage.Group);
        foreach (Notice notice in stages.SelectMany(stage => StageRunner.Notices(folder, stage, work)).Distinct())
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

    private string StepOf(SlurmTask task) => _chain.Jobs[_chain.PlaceOf(task)].Step;

    private string Describe(SlurmTask task) => Invariant($"Task {task.Index} of stage {StepOf(task)}");

    private string LogPath(SlurmTask task) =>
        Path.Combine(folder.Root, SlurmChain.Logs, Invariant($"{StepOf(task)}-{task.JobId}_{task.Index}.log"));
}
