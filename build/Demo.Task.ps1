<#
.SYNOPSIS
Builds the module and finds the near-duplicates in the sample export.
#>
[CmdletBinding()]
param()
. "$PSScriptRoot/Common.ps1"

& "$PSScriptRoot/Build.Task.ps1"
Invoke-Pwsh -File "$Root/examples/Show-Demo.ps1" -Module "$Root/SignFull.psd1"
if ($LASTEXITCODE) { throw 'The demo failed.' }
