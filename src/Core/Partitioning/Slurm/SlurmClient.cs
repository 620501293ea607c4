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
    /// <returns>The id of the job.</returns>
    public string Submit(IEnumerable<string> arguments)
    {
        // A site's submit filter may print lines of its own.
        string output = Run("sbatch", ["--parsable", .. arguments]);
        return output.Split('\n', StringSplitOptions.TrimEntries).Select(line => line.Split(';')[0]).LastOrDefault(id => id.Length > 0 && id.All(char.IsAsciiDigit))
            ?? throw Failed($"sbatch gave no job id: '{output.Trim()}'. Check -SbatchArgument.");
    }

    /// <summary>The tasks of jobs with these names. Slurm forgets those that ended some minutes ago.</summary>
    public List<SlurmTask> List(IEnumerable<string> names) =>
    [
        .. from line in Run("squeue", ["--noheader", "--all", "--array", "--states=all", "--format=%j|%F|%K|%T", "--name=" + string.Join(',', names)]).Split('\n', StringSplitOptions.TrimEntries)
           let fields = line.Split('|')
           where fields.Length == 4
           select new SlurmTask(fields[0], fields[1], int.TryParse(fields[2], CultureInfo.InvariantCulture, out int index) ? index : -1, fields[3]),
    ];

    /// <summary>It is no error if a job has ended already.</summary>
    public void Cancel(IReadOnlyCollection<string> jobIds)
    {
        if (jobIds.Count > 0)
        {
            Run("scancel", ["--quiet", .. jobIds], mustSucceed: false);
        }
    }

    private static SignFullException Failed(string message, Exception? cause = null) => new(ErrorId.SlurmFailed, Fault.Operation, message, cause);

    private string Run(string program, IEnumerable<string> arguments, bool mustSucceed = true)
    {
        // By full path, or .NET would look in the current folder first.
        string path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Select(folder => Path.Combine(folder, program)).Where(Path.IsPathFullyQualified).FirstOrDefault(File.Exists)
            ?? throw Failed($"Cannot find {program} on the PATH. Run this on a machine that can submit to Slurm, or use -Engine Local.");
        var start = new ProcessStartInfo(path, arguments) { WorkingDirectory = directory, RedirectStandardOutput = true, RedirectStandardError = true };

        // A user's defaults for squeue would hide some of the jobs, and those for scancel would spare them.
        foreach (string name in start.Environment.Keys.Where(name => name.StartsWith("SQUEUE_", StringComparison.Ordinal) || name.StartsWith("SCANCEL_", StringComparison.Ordinal)).ToArray())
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
