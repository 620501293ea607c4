<#
.SYNOPSIS
Times Find-NearDuplicate with default settings beside Import-Csv | Sort-Object -Unique, which finds only exact repeats.
.PARAMETER DataPath
CSV files with an id column. A truth.csv (id, cluster) beside one adds the pairwise F1.
.PARAMETER SkipPeer
Leaves out Sort-Object, for files that are too large for it.
#>
[CmdletBinding()]
param(
    [Parameter(Mandatory)] [string[]] $DataPath,
    [switch] $SkipPeer
)
. "$PSScriptRoot/Common.ps1"
& "$Root/build/Build.Task.ps1"

function Measure-F1([string] $Found, [string] $Truth) {
    $cluster = @{}
    foreach ($line in [IO.File]::ReadLines($Truth)) { $id, $name = $line.Split(','); $cluster[$id] = $name }
    $rows = @(Import-Csv -LiteralPath $Found)
    [Math]::Round((Get-F1 $rows.RowId $rows.KeeperId $cluster), 4)
}

$found = "$Artifacts/dedup-benchmark.csv"
foreach ($file in $DataPath -split ',' | Convert-Path) {
    $ours = Measure-Process -ArgumentList "$Root/SignFull.psd1", $file, $found {
        param($Module, $File, $Found)
        Import-Module $Module
        Find-NearDuplicate -LiteralPath $File | Export-Csv -LiteralPath $Found
    }
    $peer = if (-not $SkipPeer) {
        Measure-Process -ArgumentList $file {
            param($File)
            $columns = (Import-Csv -LiteralPath $File | Select-Object -First 1).PSObject.Properties.Name -ne 'id'
            $null = Import-Csv -LiteralPath $File | Sort-Object $columns -Unique
        }
    }
    $truth = Join-Path (Split-Path $file) 'truth.csv'
    [pscustomobject]@{
        File          = Join-Path (Split-Path (Split-Path $file) -Leaf) (Split-Path $file -Leaf)
        Seconds       = $ours.Seconds
        PeakMegabytes = $ours.PeakMegabytes
        SortSeconds   = ${peer}?.Seconds
        SortMegabytes = ${peer}?.PeakMegabytes
        TimeRatio     = if ($peer) { [Math]::Round($ours.Seconds / $peer.Seconds, 2) }
        F1            = if (Test-Path -LiteralPath $truth) { Measure-F1 $found $truth }
    }
}
