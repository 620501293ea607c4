<#
.SYNOPSIS
Times Find-NearDuplicate on rows that are all alike, beside as many unrelated rows.
#>
[CmdletBinding()]
param([int] $RowCount = 100000)
. "$PSScriptRoot/Common.ps1"
& "$Root/build/Build.Task.ps1"

$random = [Random]::new(1)
$letters = [char[]] 'abcdefghijklmnopqrstuvwxyz    '
$line = 'Pallet of assorted fasteners for the Harbour Road depot, serial'
$cases = [ordered]@{
    unrelated = { [string]::new($random.GetItems[char]($letters, 70)) }
    equal     = { "$line 1" }
    serials   = { "$line $_" }
    crowd     = { "$line $_" }
}

$file, $baseline = "$Artifacts/crowd-benchmark.txt", $null
foreach ($name in $cases.Keys) {
    [IO.File]::WriteAllLines($file, [string[]] (1..$RowCount).ForEach($cases[$name]))
    # With no weights fitted, the shared words outweigh the serial number, and every row is near every other.
    $run = Measure-Process -ArgumentList "$Root/SignFull.psd1", $file, ($name -eq 'crowd') {
        param($Module, $File, $Unfitted)
        Import-Module $Module
        $options = $Unfitted ? @{ Matrix = New-ProjectionMatrix; Threshold = 0.6 } : @{}
        @(Find-NearDuplicate -LiteralPath $File -Return Unique @options).Count
    }
    $baseline ??= $run.Seconds
    [pscustomobject]@{ Rows = $name; Kept = $run.Output; Seconds = $run.Seconds; Ratio = [Math]::Round($run.Seconds / $baseline, 2) }
}
