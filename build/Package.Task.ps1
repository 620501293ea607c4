<#
.SYNOPSIS
Makes artifacts/package/SignFull.<version>.nupkg, fit for the PowerShell Gallery.
.PARAMETER Runtime
The platforms to precompile for; all six by default.
#>
[CmdletBinding()]
param([string[]] $Runtime)
. "$PSScriptRoot/Common.ps1"

& "$PSScriptRoot/Build.Task.ps1" -Runtime ($Runtime ?? $Platforms)
& "$PSScriptRoot/Write-Package.ps1" -Destination "$Artifacts/package"
