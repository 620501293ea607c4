<#
.SYNOPSIS
Times each scan kernel against the scalar reference, and a search with a recall against the exact one.
#>
[CmdletBinding()]
param()
. "$PSScriptRoot/Common.ps1"

Invoke-Dotnet (Build-Runner) Scan
