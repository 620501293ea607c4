using System.Text;
using SignFull.Core.Common;

namespace SignFull.Core.Partitioning.Slurm;

/// <summary>
/// The scripts that a task runs. They are the same for every search: paths reach them as arguments, and column names through
/// the settings file, so nothing that a user names is ever parsed by a shell.
/// </summary>
internal static class JobScripts
{
    public const string Folder = "slurm";

    /// <summary>In place of a stage's name, the job that submits the stages for which the queue had no room.</summary>
    public const string Submit = nameof(Submit);

    // Each PowerShell rewrites a start-up profile in its cache, and one that reads it half written
    // crashes, so no two share a cache.
    // Without a cgroup to tell it, .NET would start a thread for every core of the node, and size its youngest heap by the node's cache.
    private const string Shell = """
        #!/bin/sh
        export DOTNET_PROCESSOR_COUNT="${SLURM_CPUS_PER_TASK:-1}" DOTNET_GCgen0size=1000000 DOTNET_TieredPGO=0 POWERSHELL_TELEMETRY_OPTOUT=1
        XDG_CACHE_HOME=$(mktemp -d 2>/dev/null || mktemp -d "$PWD/slurm/cache.XXXXXX") || exit
        export XDG_CACHE_HOME
        trap 'rm -rf "$XDG_CACHE_HOME"' EXIT
        trap 'exit 143' TERM
        "$@" "$SLURM_ARRAY_TASK_ID"

        """;

    private const string PowerShell = """
        param([string] $Module, [string] $WorkFolder, [string] $Stage, [int] $TaskCount, [int] $TaskIndex)
        $ProgressPreference = 'SilentlyContinue'
        $PSStyle.OutputRendering = 'PlainText'
        "Stage $Stage, task $TaskIndex of $TaskCount, process $PID on $([Environment]::MachineName)"
        try {
            Import-Module $Module -ErrorAction Stop
            if ($Stage -eq 'Submit') {
                $options = Get-Content -LiteralPath "$PSScriptRoot/options.json" -Raw | ConvertFrom-Json -AsHashtable -DateKind String
                $null = Invoke-DuplicateSearch -WorkFolder $WorkFolder -Engine Slurm -NoWait @options -InformationAction Continue
                exit
            }
            Invoke-DuplicateStage -WorkFolder $WorkFolder -Stage $Stage -TaskIndex $TaskIndex -TaskCount $TaskCount 2>&1 | ForEach-Object { "ERROR: $_" }
        }
        catch {
            "FAILED ($($_.FullyQualifiedErrorId)): $_"
            exit 1
        }

        """;

    /// <returns>The batch script and its first arguments, which the stage and the task count follow.</returns>
    public static string[] Write(WorkFolder folder, SlurmOptions options)
    {
        string scripts = Path.Combine(folder.Root, Folder);
        WorkFolder.MakeFolder(scripts);
        string Save(string name, string text)
        {
            string path = Path.Combine(scripts, name);
            AtomicFile.Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text.ReplaceLineEndings("\n"))));
            return path;
        }

        Save("options.json", options.ToParameters());
        return [Save("task.sh", Shell), .. options.PowerShell, "-NoProfile", "-NonInteractive", "-File", Save("task.ps1", PowerShell), options.Module, folder.Root];
    }
}
