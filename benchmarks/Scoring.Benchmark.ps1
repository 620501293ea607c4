<#
.SYNOPSIS
Times one estimate for each kind of coding, on one thread, against a plain loop.
#>
[CmdletBinding()]
param()
. "$PSScriptRoot/Common.ps1"

Invoke-Dotnet (Build-Runner) Scoring
