<#
.SYNOPSIS
Runs one search on a private Slurm cluster at 4 and at 16 partitions, with the local engine, and with Find-NearDuplicate.
.DESCRIPTION
Reports each stage's cost, whether the results are identical, and how well they agree with one machine's. In the run at 16 partitions
a task is killed while it works, and the search is launched again. It needs Debian, root, and about 4 GB of disk for a million rows.
.PARAMETER DataPath
A folder with people.csv, which has a header and one row to a line. It is cut into eight files.
.PARAMETER Threshold
Matches by cosine at this threshold. By default the rows are matched by fields.
.PARAMETER Quick
Measures the agreement alone: one file, one run on Slurm at 2 partitions, and one of Find-NearDuplicate.
#>
param(
    [Parameter(Mandatory)] [string] $DataPath,
    [Nullable[double]] $Threshold,
    [switch] $Quick
)
. "$PSScriptRoot/Common.ps1"
. "$Root/build/SlurmCluster.ps1"

function Split-Input([string] $Path, [string] $Folder, [int] $Count) {
    $lines = [IO.File]::ReadAllLines($Path)
    $size = [int] [Math]::Ceiling(($lines.Count - 1) / $Count)
    foreach ($index in 0..($Count - 1)) {
        $start = 1 + $index * $size
        $piece = [ArraySegment[string]]::new($lines, $start, [Math]::Min($size, $lines.Count - $start))
        [IO.File]::WriteAllText(($file = "$Folder/people-$index.csv"), "$($lines[0])`n$([string]::Join("`n", $piece.ToArray()))`n")
        $file
    }
}

# Kills a task of the stage that has begun its output, and waits for the search to fail.
function Stop-OneTask([hashtable] $Launch, [string] $Stage) {
    $work = $Launch.WorkFolder
    Wait-Until "a $Stage task" -Seconds 3600 { (Test-Path "$work/stages/$Stage") -and [IO.Directory]::GetFiles("$work/stages/$Stage", '*.tmp') }
    $process = Get-ChildItem "$work/logs/$Stage-*.log" | Select-String 'process (\d+)' | ForEach-Object { Get-Process -Id $_.Matches[0].Groups[1].Value -ErrorAction Ignore } |
        Sort-Object StartTime | Select-Object -First 1
    $process.Kill()
    $failure = try { $null = Invoke-DuplicateSearch @Launch -WarningAction SilentlyContinue } catch { $_ }
    if (-not $failure) { throw 'The search outlived its killed task.' }
}

function Get-Outcome([string] $Name, $Search) {
    $stages = $Search | Get-DuplicateStage
    $outcome = [pscustomobject] @{
        Run        = $Name
        Threshold  = $Search.Threshold
        Duplicates = $Search.DuplicateCount
        Hash       = ((Get-FileHash $Search.ResultFiles).Hash -join '')
        Pairs      = Import-Csv $Search.ResultFiles | ForEach-Object { "$($_.RowId) $($_.KeeperId)" }
        Stages     = $stages
    }
    Remove-Item $Search.WorkFolder -Recurse -Force
    $outcome
}

& "$Root/build/Build.Task.ps1"
$manifest = "$Root/SignFull.psd1"
Import-Module $manifest
$ProgressPreference = 'SilentlyContinue'
$top = [IO.Directory]::CreateTempSubdirectory('signfull-scale-').FullName
try {
    $inputFiles = Split-Input (Convert-Path -LiteralPath "$DataPath/people.csv") $top ($Quick ? 1 : 8)
    $settings = @{ LiteralPath = $inputFiles; Return = 'Duplicates' }
    if ($null -ne $Threshold) { $settings.Threshold = $Threshold }

    [object[]] $runs = Use-SlurmCluster {
        $count = $Quick ? 2 : 4
        $few = Invoke-DuplicateSearch @settings -WorkFolder "$top/few" -PartitionCount $count -Engine Slurm
        Get-Outcome "Slurm, $count partitions" $few
        if ($Quick) { return }
        $launch = @{ WorkFolder = "$top/16"; Engine = 'Slurm' }
        $null = Invoke-DuplicateSearch @settings @launch -PartitionCount 16 -NoWait
        Stop-OneTask $launch Propose
        Get-Outcome 'Slurm, 16 partitions, a task killed' (Invoke-DuplicateSearch @launch)
    }
    if (-not $Quick) {
        $local = Measure-Process {
            param($manifest, $top, $threshold)
            Import-Module $manifest
            $given = $threshold ? @{ Threshold = [double] $threshold } : @{}
            $local = @{ WorkFolder = "$top/local"; PartitionCount = 16 }
            $null = Invoke-DuplicateSearch "$top/people-*.csv" -Return Duplicates @local @given
        } -ArgumentList $manifest, $top, "$Threshold"
        $runs += Get-Outcome 'Local, 16 partitions, one task' (Invoke-DuplicateSearch -WorkFolder "$top/local")
        "Local engine: $($local.Seconds) s, $($local.PeakMegabytes) MB."
    }
    $alone = Measure-Process {
        param($manifest, $top, $threshold)
        Import-Module $manifest
        $given = $threshold ? @{ Threshold = [double] $threshold } : @{}
        Find-NearDuplicate "$top/people-*.csv" @given -Return Duplicates |
            ForEach-Object { "$($_.RowId) $($_.KeeperId)" } | Set-Content "$top/alone.txt"
    } -ArgumentList $manifest, $top, "$Threshold"
    $idle = Measure-Process { param($manifest) Import-Module $manifest } -ArgumentList $manifest

    $runs | Format-Table Run, Threshold, Duplicates, @{ Name = 'Identical'; Expression = { $_.Hash -eq $runs[0].Hash } }
    foreach ($run in $runs) { $run.Run; $run.Stages | Format-Table }

    $either = [Collections.Generic.HashSet[string]]::new([IO.File]::ReadAllLines("$top/alone.txt"))
    $aloneCount = $either.Count
    $either.UnionWith([string[]] $runs[0].Pairs)
    $both = $aloneCount + $runs[0].Pairs.Count - $either.Count
    'Pairs of duplicate and keeper: {0:N0} on one machine, {1:N0} on Slurm, {2:N0} in both, which is {3:P3} of those in either.' -f $aloneCount, $runs[0].Pairs.Count, $both, ($both / $either.Count)
    "Find-NearDuplicate: $($alone.Seconds) s, $($alone.PeakMegabytes) MB. " +
        "PowerShell and the module alone: $($idle.PeakMegabytes) MB."
}
finally {
    Remove-Item $top -Recurse -Force
}
