<#
.SYNOPSIS
Builds the module and installs it for the current user.
.PARAMETER Destination
Another folder of modules to install into.
#>
[CmdletBinding()]
param([string] $Destination)
. "$PSScriptRoot/Common.ps1"

if (-not $Destination) {
    $Destination = if ($IsWindows) { Join-Path ([Environment]::GetFolderPath('MyDocuments')) 'PowerShell/Modules' }
    else { Join-Path ($env:XDG_DATA_HOME ? $env:XDG_DATA_HOME : "$HOME/.local/share") 'powershell/Modules' }
}

& "$PSScriptRoot/Build.Task.ps1"
$folder = Join-Path $Destination 'SignFull' (Import-PowerShellDataFile -LiteralPath "$Root/SignFull.psd1").ModuleVersion
& "$PSScriptRoot/Copy-Module.ps1" -Destination $folder
"Installed in $folder. Start with: Get-Help about_SignFull"
