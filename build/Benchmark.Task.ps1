<#
.SYNOPSIS
Runs one of the scripts in benchmarks/, passing on any other options. See docs/benchmarks.md.
#>
param([string] $Name = 'Scan')
. "$PSScriptRoot/Common.ps1"

$script = "$Root/benchmarks/$Name.Benchmark.ps1"
if (-not (Test-Path $script)) {
    $names = (Get-ChildItem "$Root/benchmarks" -Filter *.Benchmark.ps1).Name -replace '\..*'
    throw "There is no benchmark '$Name'. Choose from: $($names -join ', ')."
}
& $script @args
