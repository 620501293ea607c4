<#
.SYNOPSIS
Times building and searching a tenth of Fashion-MNIST, all of it, and ten times as much. It needs about 6 GB.
.PARAMETER DataPath
The folder of Fashion-MNIST's gzip files.
#>
[CmdletBinding()]
param([Parameter(Mandatory)] [string] $DataPath)
. "$PSScriptRoot/Common.ps1"

Invoke-Dotnet (Build-Runner) VectorGrowth (Convert-Path -LiteralPath $DataPath)
