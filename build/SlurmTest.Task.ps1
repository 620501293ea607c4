<#
.SYNOPSIS
Runs a small search on a two-node Slurm cluster of its own. It needs Debian and root, and installs Slurm's packages if they are missing.
#>
[CmdletBinding()]
param()
. "$PSScriptRoot/Common.ps1"
. "$PSScriptRoot/SlurmCluster.ps1"

function Assert-That([string] $Claim, [bool] $Holds) {
    if (-not $Holds) { throw "Not so: $Claim." }
    "ok: $Claim"
}

function Get-Text([string[]] $Path) { ($Path | ForEach-Object { [IO.File]::ReadAllText($_) }) -join '' }

& "$PSScriptRoot/Build.Task.ps1"
Import-Module "$Root/SignFull.psd1"
$ProgressPreference = 'SilentlyContinue'

# Everything in these names means something to sh, PowerShell or sbatch.
$top = [IO.Directory]::CreateTempSubdirectory('signfull-test-').FullName
$folder = [IO.Directory]::CreateDirectory("$top/it's ""50%j"" `$(touch pwned); [a] ``b").FullName
$column = 'Full "name"; $(touch pwned) it''s'
try {
    $rows = Import-Csv "$Root/examples/data/customers.csv" | Select-Object Id, @{ Name = $column; Expression = 'Name' }, Street, City, Email
    $files = 0..2 | ForEach-Object {
        $rows | Select-Object -Skip (100 * $_) -First 100 | Export-Csv -LiteralPath "$folder/part '$_'.csv"
        "$folder/part '$_'.csv"
    }
    Add-Content -LiteralPath $files[2] 'a,short,row'
    $settings = @{ LiteralPath = $files; Property = $column, 'Street', 'City', 'Email' }
    $local = Invoke-DuplicateSearch @settings -WorkFolder "$top/local" -PartitionCount 2 -ErrorAction SilentlyContinue
    $alone = Find-NearDuplicate @settings -Return All -ErrorAction SilentlyContinue

    # Stands in for PowerShell, and dies once, in one task.
    $program = (Get-PwshCommand | ForEach-Object { "'$($_ -replace "'", "'\''")'" }) -join ' '
    Set-Content "$top/dying" '#!/bin/sh', 'case "$SLURM_JOB_NAME $SLURM_ARRAY_TASK_ID" in *-Sketch\ 1) echo "last words"; kill -KILL $$;; esac', "exec $program `"`$@`""
    chmod +x "$top/dying"

    Use-SlurmCluster {
        $ports = Select-String -LiteralPath $env:SLURM_CONF -Pattern 'Port=(\d+)' | ForEach-Object { [int] $_.Matches[0].Groups[1].Value }
        $listeners = [Net.NetworkInformation.IPGlobalProperties]::GetIPGlobalProperties().GetActiveTcpListeners().Where({ $_.Port -in $ports })
        Assert-That 'the three daemons listen on loopback alone' ($listeners.Count -eq 3 -and -not $listeners.Where({ -not [ipaddress]::IsLoopback($_.Address) }))

        $slurm = @{ WorkFolder = "$folder/work"; Engine = 'Slurm'; TaskCount = 2; SlurmPartition = 'night'; TimeLimit = '7'; Memory = 700MB }
        $failure = try { $null = Invoke-DuplicateSearch @settings @slurm -PartitionCount 3 -PowerShellPath "$top/dying" -WarningAction SilentlyContinue } catch { $_ }
        Assert-That 'a killed task is reported with its log' ("$($failure)" -match 'last words' -and $failure.FullyQualifiedErrorId -like 'TaskFailed,*' -and [IO.File]::Exists($failure.TargetObject))
        Assert-That 'nothing stays in the queue' (-not (squeue --noheader))
        Assert-That 'partition, time and memory reach Slurm' ("$(squeue --noheader --states=all '--format=%P %l %m' | Sort-Object -Unique)" -eq 'night 7:00 700M')
        Assert-That 'its fellow finished' ("$((Get-DuplicateStage $slurm.WorkFolder)[2].MissingParts)" -eq '1')

        $null = Invoke-DuplicateSearch @settings @slurm -QueueLimit 10 -NoWait -InformationVariable submitted
        Assert-That 'a relaunch submits only what is missing' ("$($submitted[0])" -like 'Stage Sketch*1 task.')
        $isHeldBack = @(squeue --noheader --array).Count -le 9 -and "$($submitted[-1])" -like '*from Confirm on.'
        Assert-That 'the queue limit holds later stages back' $isHeldBack
        $slurm.WorkFolder = [IO.Directory]::CreateSymbolicLink("$top/link", $slurm.WorkFolder).FullName
        $search = Invoke-DuplicateSearch @slurm -WarningVariable attached -WarningAction SilentlyContinue
        Assert-That 'a second launch, through a link, follows the queued jobs' ("$attached" -match 'queue already')
        Assert-That 'a job submits the later stages, and they are followed too' $search.IsComplete
        Assert-That 'both nodes ran tasks' (@(squeue --noheader --states=COMPLETED '--format=%N' | Sort-Object -Unique).Count -eq 2)
        Assert-That 'the result is that of the local engine' ((Get-Text $search.ResultFiles) -ceq (Get-Text $local.ResultFiles))
        Assert-That 'the result is that of Find-NearDuplicate' ($search.DuplicateCount -gt 10 -and "$((Import-Csv -LiteralPath $search.ResultFiles).KeeperId)" -ceq "$($alone.KeeperId)")
        Assert-That 'no name was run as a command' (-not [IO.Directory]::GetFiles($top, 'pwned', 'AllDirectories'))
    }
}
finally {
    [IO.Directory]::Delete($top, $true)
}
