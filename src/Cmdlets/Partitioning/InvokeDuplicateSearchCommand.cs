using System.Management.Automation;
using SignFull.Core.Common;
using SignFull.Core.Partitioning;
using SignFull.Core.Partitioning.Slurm;
using Paths = System.IO.Path;

namespace SignFull.Cmdlets;

[Cmdlet(VerbsLifecycle.Invoke, "DuplicateSearch", SupportsShouldProcess = true)]
[OutputType(typeof(DuplicateSearch))]
public sealed class InvokeDuplicateSearchCommand : DuplicateSearchCmdlet
{
    private const string Local = nameof(Local);
    private const string Slurm = nameof(Slurm);

    private static readonly string[] SlurmParameters =
    [
        nameof(TaskCount), nameof(QueueLimit), nameof(SlurmPartition), nameof(TimeLimit), nameof(Memory),
        nameof(GroupMemory), nameof(CpusPerTask), nameof(SbatchArgument), nameof(PowerShellPath), nameof(NoWait),
    ];

    [Parameter]
    [ValidateSet(Local, Slurm)]
    public string Engine { get; set; } = Local;

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int TaskCount { get; set; } = SlurmOptions.DefaultTaskCount;

    [Parameter]
    [ValidateRange(SlurmOptions.SubmitterPlaces + 1, int.MaxValue)]
    public int QueueLimit { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? SlurmPartition { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public object? TimeLimit { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public object? Memory { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public object? GroupMemory { get; set; }

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int CpusPerTask { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[] SbatchArgument { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? PowerShellPath { get; set; }

    [Parameter]
    public SwitchParameter NoWait { get; set; }

    private protected override bool RequiresInput => false;

    private bool UsesSlurm => Engine.Equals(Slurm, StringComparison.OrdinalIgnoreCase);

    private protected override void BeginRows()
    {
        if (!UsesSlurm && Array.Find(SlurmParameters, IsBound) is { } given)
        {
            throw new SignFullException(ErrorId.ConflictingParameters, Fault.Argument, $"-{given} is for Slurm. Add -Engine Slurm, or leave it out.");
        }

        // sbatch would take it for the script.
        if (Array.Find(SbatchArgument, argument => !argument.StartsWith('-')) is { } word)
        {
            throw new SignFullException(ErrorId.ValueOutOfRange, Fault.Argument,
                $"'{word}' is not an option of sbatch. Write each -SbatchArgument with its value, as in '--account=lab'.")
            { Target = word };
        }
    }

    private protected override void EndRows()
    {
        string path = ResolveFile(WorkFolder);
        SlurmOptions? slurm = UsesSlurm ? ToSlurmOptions() : null;
        if (!ShouldProcess(path, UsesSlurm ? "Submit a search to Slurm" : "Run a search"))
        {
            return;
        }

        WorkFolder folder = OpenFolder(path);
        if (slurm is null)
        {
            Launch.RunLocally(folder, Work);
        }
        else
        {
            new SlurmEngine(folder, slurm, Work).Run(wait: !NoWait);
        }

        var search = new DuplicateSearch(folder, Work);
        if (search is { Threshold: { } threshold, Summary: { } summary })
        {
            if (folder.Settings.Threshold is null)
            {
                string message = DuplicateRun.ThresholdMessage(threshold, folder.Layout.Kind, folder.IsByFields);
                Work.Inform(message + Environment.NewLine + summary);
            }

            Tell(summary);
        }

        WriteObject(search);
    }

    // Run as a .NET tool, PowerShell is a library that dotnet starts.
    private static string[] ThisPowerShell() => Paths.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
        ? [Environment.ProcessPath!, Paths.Combine(AppContext.BaseDirectory, "pwsh.dll")]
        : [Environment.ProcessPath!];

    private SlurmOptions ToSlurmOptions() => new(
        PowerShellPath is null ? ThisPowerShell() : [PowerShellPath],
        Paths.GetFullPath(Paths.Combine(typeof(InvokeDuplicateSearchCommand).Assembly.Location, "..", "..", "SignFull.psd1")))
    {
        TaskCount = TaskCount,
        QueueLimit = QueueLimit > 0 ? QueueLimit : null,
        Partition = SlurmPartition,
        TimeLimit = SlurmValues.Time(TimeLimit),
        Memory = SlurmValues.Memory(Memory),
        GroupMemory = SlurmValues.Memory(GroupMemory),
        CpusPerTask = CpusPerTask > 0 ? CpusPerTask : null,
        More = SbatchArgument,
    };
}
