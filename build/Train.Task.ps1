<#
.SYNOPSIS
Trains the weights of the judge for -MatchBy Fields, then prints the results of docs/matching.md and redraws its chart.
.PARAMETER DataPath
A JSON list of labelled sets, as docs/reference/matching.md describes it.
.PARAMETER Folds
Each set is also scored with weights that were trained without it and its fold. 0 skips that, and the chart.
#>
[CmdletBinding()]
param(
    [Parameter(Mandatory)] [string] $DataPath,
    [ValidateRange(0, 100)] [int] $Folds = 5
)
. "$PSScriptRoot/Common.ps1"

Invoke-Dotnet build "$Root/training" --configuration Release --verbosity quiet --nologo
$trainer = "$Artifacts/bin/SignFull.Training/release/SignFull.Training.dll"
$results = "$Artifacts/training-results.json"
$weights = "$Root/src/Core/Matching/Scoring/Trained.weights"
Invoke-Dotnet $trainer (Convert-Path -LiteralPath $DataPath) $weights $results $Folds
Invoke-Dotnet $trainer $results ($Folds ? "$Root/docs/images" : $Artifacts)
