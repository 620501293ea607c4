<#
.SYNOPSIS
Builds the module and runs the tests. The last line is the tally.
.PARAMETER Suite
Core (xunit), Pester, or both.
.PARAMETER Name
Only tests whose class (Core) or file (Pester) has one of these in its name.
#>
[CmdletBinding()]
param(
    [ValidateSet('Core', 'Pester')] [string[]] $Suite = @('Core', 'Pester'),
    [string[]] $Name = @()
)
. "$PSScriptRoot/Common.ps1"

$Name = @($Name -split ',')
$results = "$Artifacts/test-results"
if (Test-Path $results) { Remove-Item $results -Recurse -Force }
$null = New-Item $results -ItemType Directory
$passed = $failed = $skipped = 0

if ('Core' -in $Suite) {
    $filter = @(if ($Name) { '--filter'; $Name.ForEach({ "FullyQualifiedName~$_" }) -join '|' })
    dotnet test "$Root/tests/Core" --configuration Release --nologo --results-directory $results --logger 'trx;LogFileName=core.trx' @filter
    if (-not (Test-Path "$results/core.trx")) { throw 'The core tests did not build.' }
    $counters = ([xml] (Get-Content "$results/core.trx" -Raw)).TestRun.ResultSummary.Counters
    $passed += [int] $counters.passed
    $skipped += [int] $counters.total - [int] $counters.executed
    # A crashed test host fails no test, so its exit code counts as one.
    $failed += [Math]::Max([int] $counters.failed, [int] [bool] $LASTEXITCODE)
}

if ('Pester' -in $Suite) {
    & "$PSScriptRoot/Build.Task.ps1"
    Invoke-Pwsh -File "$PSScriptRoot/Invoke-PesterSuite.ps1" -Name ($Name -join ',') -ResultPath "$results/pester.json"
    if (-not (Test-Path "$results/pester.json")) { throw 'The Pester run did not finish.' }
    $tally = Get-Content "$results/pester.json" -Raw | ConvertFrom-Json
    $passed += $tally.Passed
    $failed += $tally.Failed
    $skipped += $tally.Skipped
}

"$passed passed, $failed failed" + ($skipped ? ", $skipped skipped" : '')
if ($failed -or -not $passed) { exit 1 }
