<#
.SYNOPSIS
Times a cold process that imports the module and deduplicates a small file, beside one that only runs Import-Csv on it.
.PARAMETER DataPath
A CSV file, of which the first 1,000 rows are used.
#>
[CmdletBinding()]
param(
    [Parameter(Mandatory)] [string] $DataPath,
    [int] $Repeat = 9
)
. "$PSScriptRoot/Common.ps1"
& "$Root/build/Build.Task.ps1"

$file = "$Artifacts/startup-benchmark.csv"
Import-Csv -LiteralPath $DataPath | Select-Object -First 1000 | Export-Csv -LiteralPath $file
$cases = [ordered]@{
    'Import-Csv alone' = { param($Module, $File) $null = Import-Csv -LiteralPath $File }
    'By path'          = { param($Module, $File) Import-Module $Module; $null = Find-NearDuplicate -LiteralPath $File }
    'Piped'            = { param($Module, $File) Import-Module $Module; $null = Import-Csv -LiteralPath $File | Find-NearDuplicate }
}

# In turns, so that a drift in the machine's speed falls on all alike.
$runs = foreach ($round in 1..$Repeat) {
    foreach ($name in $cases.Keys) { @{ Name = $name; Seconds = (Measure-Process -ArgumentList "$Root/SignFull.psd1", $file $cases[$name]).Seconds } }
}
$baseline = $null
foreach ($name in $cases.Keys) {
    $median = @($runs.Where({ $_.Name -eq $name }).Seconds | Sort-Object)[[Math]::Floor($Repeat / 2)]
    $baseline ??= $median
    [pscustomobject]@{ Run = $name; Seconds = $median; Extra = [Math]::Round($median - $baseline, 2) }
}
