using System.Text.Json;
using System.Text.Json.Serialization;
using static System.FormattableString;

namespace SignFull.Core.Partitioning.Slurm;

/// <summary>How to submit the stages. None of it affects the result, so a relaunch may change it.</summary>
/// <param name="PowerShell">The program that starts PowerShell on a node, and its first arguments.</param>
/// <param name="Module">The path of the module's manifest on a node.</param>
internal sealed record SlurmOptions(IReadOnlyList<string> PowerShell, string Module)
{
    /// <summary>Within Slurm's default MaxArraySize.</summary>
    public const int DefaultTaskCount = 1000;

    /// <summary>
    /// The places in the queue that go to the job that is submitting, and to the one that will
    /// submit next.
    /// </summary>
    public const int SubmitterPlaces = 2;

    private static readonly JsonSerializerOptions Json =
        new() { DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull };

    /// <summary>The most tasks in one stage.</summary>
    public int TaskCount { get; init; } = DefaultTaskCount;

    /// <summary>The most jobs in the queue, each task counted as one. Null for the default.</summary>
    public int? QueueLimit { get; init; }

    /// <summary>The most tasks that are submitted together.</summary>
    public int TasksAtOnce => QueueLimit - SubmitterPlaces ?? Math.Max(TaskCount, DefaultTaskCount);

    public string? Partition { get; init; }

    public string? TimeLimit { get; init; }

    public string? Memory { get; init; }

    /// <summary>For the task that chooses keepers, which may need more than the others.</summary>
    public string? GroupMemory { get; init; }

    public int? CpusPerTask { get; init; }

    public IReadOnlyList<string> More { get; init; } = [];

    public IEnumerable<string> ArgumentsFor(Stage? stage)
    {
        (string Name, object? Value)[] options = [("partition", Partition), ("time", TimeLimit), ("mem", (stage == Stage.Group ? GroupMemory : null) ?? Memory), ("cpus-per-task", CpusPerTask)];
        return [.. More, .. options.Where(option => option.Value is not null).Select(option => Invariant($"--{option.Name}={option.Value}"))];
    }

    /// <summary>As JSON, the parameters with which a job submits the later stages.</summary>
    public string ToParameters()
    {
        // What the search as a whole waited for is over by then, and Slurm may have forgotten it.
        static bool IsDependency(string argument) =>
            argument.StartsWith("--dep", StringComparison.Ordinal) || argument is ['-', 'd', ..];
        string[] more = [.. More.Where(argument => !IsDependency(argument))];
        var parameters = new
        {
            TaskCount,
            QueueLimit,
            SlurmPartition = Partition,
            TimeLimit,
            Memory,
            GroupMemory,
            CpusPerTask,
            SbatchArgument = more.Length > 0 ? more : null,
            PowerShellPath = PowerShell is [string program] ? program : null,
        };
        return JsonSerializer.Serialize(parameters, Json);
    }
}
