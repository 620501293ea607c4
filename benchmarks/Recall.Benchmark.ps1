<#
.SYNOPSIS
Measures each kind of matrix at equal bytes a row: recall of the true top 10, training time, and how often intervals cover.
.PARAMETER DataPath
Files of vectors, and folders that hold Fashion-MNIST as it is published (train-images-idx3-ubyte.gz, t10k-images-idx3-ubyte.gz).
#>
param([Parameter(Mandatory)] [SupportsWildcards()] [string[]] $DataPath)
. "$PSScriptRoot/Common.ps1"

Invoke-Dotnet (Build-Runner) Recall @(Convert-Path $DataPath)
