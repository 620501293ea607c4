<#
.SYNOPSIS
Rewrites docs/public-surface.txt from the module. Lines may be added to it, but one that goes or changes breaks users' scripts.
#>
[CmdletBinding()]
param()
. "$PSScriptRoot/Common.ps1"

& "$PSScriptRoot/Build.Task.ps1"
$lines = Invoke-Pwsh -File "$PSScriptRoot/Get-Surface.ps1"
if ($LASTEXITCODE) { throw 'The surface could not be listed.' }
[IO.File]::WriteAllText("$Root/docs/public-surface.txt", ($lines -join "`n") + "`n")
