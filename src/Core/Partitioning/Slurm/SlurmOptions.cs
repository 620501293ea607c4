using static System.FormattableString;

namespace SignFull.Core.Partitioning.Slurm;

/// <summary>How to submit the stages. None of it affects the result, so a relaunch may change it.</summary>
/// <param name="PowerShell">The program that starts PowerShell on a node, and its first arguments.</param>
/// <param name="Module">The path of the module's manifest on a node.</param>
internal sealed record SlurmOptions(IReadOnlyList<string> PowerShell, string Module)
{
    /// <summary>Within Slurm's default MaxArraySize.</summary>
    public const int DefaultTaskCount = 1000;

    /// <summary>The most tasks in one stage.</summary>
    public int TaskCount { get; init; } = DefaultTaskCount;

    public string? Partition { get; init; }

    public string? TimeLimit { get; init; }

    public string? Memory { get; init; }

    /// <summary>For the task that chooses keepers, which may need more than the others.</summary>
    public string? GroupMemory { get; init; }

    public int? CpusPerTask { get; init; }

    public IReadOnlyList<string> More { get; init; } = [];

    public IEnumerable<string> ArgumentsFor(Stage stage)
    {
        (string Name, object? Value)[] options = [("partition", Partition), ("time", TimeLimit), ("mem", (stage == Stage.Group ? GroupMemory : null) ?? Memory), ("cpus-per-task", CpusPerTask)];
        return [.. More, .. options.Where(option => option.Value is not null).Select(option => Invariant($"--{option.Name}={option.Value}"))];
    }
}
