<#
.SYNOPSIS
Repeats the three papers' experiments, prints their tables and draws the charts of docs/accuracy.md.
.PARAMETER DataPath
A folder with arcene, basehock, coil20, mnist10k and rcv1-1500, each as NAME.libsvm.gz. Variance, Error and Calibration need none.
.PARAMETER Experiment
Svm needs liblinear-train and liblinear-predict on the path (Debian's liblinear-tools).
#>
[CmdletBinding()]
param(
    [string] $DataPath = '.',
    [string] $OutputPath = "$PSScriptRoot/../artifacts/papers",
    [string[]] $Experiment = @('Variance', 'Error', 'Calibration', 'Retrieval', 'Neighbors', 'Svm')
)
. "$PSScriptRoot/Common.ps1"

$output = New-Item $OutputPath -ItemType Directory -Force
Invoke-Dotnet build "$PSScriptRoot/Papers" --configuration Release --verbosity quiet --nologo | Out-Host
Invoke-Dotnet "$Artifacts/bin/SignFull.Papers/release/SignFull.Papers.dll" (Convert-Path $DataPath) $output.FullName @($Experiment -split ',')
