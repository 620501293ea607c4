using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using SignFull.Core.Common;

namespace SignFull.Core.Partitioning.Slurm;

/// <summary>One task of a job array, as squeue lists it.</summary>
internal sealed record SlurmTask(string Name, string JobId, int Index, string State)
{
    public bool HasFailed => State is "FAILED" or "CANCELLED" or "TIMEOUT" or "OUT_OF_MEMORY" or "NODE_FAIL" or "BOOT_FAIL" or "DEADLINE" or "PREEMPTED";

    public bool IsActive => !HasFailed && State != "COMPLETED";
}

/// <summary>Runs Slurm's own commands, with no shell between.</summary>
internal sealed class SlurmClient(string directory)
{
    public required SlurmQueue Queue { get; set; }

    private string[] OnCluster => Queue.Cluster is null ? [] : [$"--clusters={Queue.Cluster}"];

    /// <summary>
    /// Submits a job, to the queue's cluster if it has one. Otherwise sbatch may choose one, which
    /// the queue then has.
    /// </summary>
    /// <returns>The id of the job.</returns>
    public string Submit(IEnumerable<string> options, IEnumerable<string> command)
    {
        // A site's submit filter may print lines of its own.
        string output = Run("sbatch", ["--parsable", .. options, .. OnCluster, .. command]);
        string[] answer = output.Split('\n').Select(line => line.Split(';', StringSplitOptions.TrimEntries))
            .LastOrDefault(fields => fields[0].Length > 0 && fields[0].All(char.IsAsciiDigit))
            ?? throw Failed($"sbatch gave no job id: '{output.Trim()}'. Check -SbatchArgument.");
        Queue = answer is [_, { Length: > 0 } cluster, ..] ? Queue with { Cluster = cluster } : Queue;
        return answer[0];
    }

    /// <summary>The tasks of jobs with these names. Slurm forgets those that ended some minutes ago.</summary>
    public List<SlurmTask> List(IEnumerable<string> names)
    {
        // squeue sifts by name itself, so without a user the controller would send it every job.
        string output = Run("squeue",
        [
            "--noheader", "--all", "--array", "--states=all", "--format=%j|%F|%K|%T",
            .. OnCluster, $"--user={Queue.User}", $"--name={string.Join(',', names)}",
        ]);
        return
        [
            .. from line in output.Split('\n', StringSplitOptions.TrimEntries)
               let fields = line.Split('|')
               where fields.Length == 4
               let index = int.TryParse(fields[2], CultureInfo.InvariantCulture, out int number) ? number : -1
               select new SlurmTask(fields[0], fields[1], index, fields[3]),
        ];
    }

    /// <summary>It is no error if a job has ended already.</summary>
    public void Cancel(IReadOnlyCollection<string> jobIds)
    {
        if (jobIds.Count > 0)
        {
            Run("scancel", ["--quiet", .. OnCluster, .. jobIds], mustSucceed: false);
        }
    }

    private static SignFullException Failed(string message, Exception? cause = null) => new(ErrorId.SlurmFailed, Fault.Operation, message, cause);

    private static bool IsDefault(string variable) => variable == "SLURM_CLUSTERS"
        || variable.StartsWith("SQUEUE_", StringComparison.Ordinal)
        || variable.StartsWith("SCANCEL_", StringComparison.Ordinal);

    private string Run(string program, IEnumerable<string> arguments, bool mustSucceed = true)
    {
        // By full path, or .NET would look in the current folder first.
        string path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Select(folder => Path.Combine(folder, program)).Where(Path.IsPathFullyQualified).FirstOrDefault(File.Exists)
            ?? throw Failed($"Cannot find {program} on the PATH. Run this on a machine that can submit to Slurm, or use -Engine Local.");
        var start = new ProcessStartInfo(path, arguments) { WorkingDirectory = directory, RedirectStandardOutput = true, RedirectStandardError = true };

        // A user's defaults for squeue would hide some of the jobs, and those for scancel would spare them.
        foreach (string name in program == "sbatch" ? [] : start.Environment.Keys.Where(IsDefault).ToArray())
        {
            start.Environment.Remove(name);
        }

        try
        {
            using Process process = Process.Start(start)!;
            Task<string> errors = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0 || !mustSucceed ? output : throw Failed($"{program} failed: {errors.GetAwaiter().GetResult().Trim()}");
        }
        catch (Win32Exception e)
        {
            throw Failed($"Cannot start '{path}': {e.Message}", e);
        }
    }
}
