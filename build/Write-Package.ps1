<#
.SYNOPSIS
Packs the built module into a folder, and returns the .nupkg.
#>
param([Parameter(Mandatory)] [string] $Destination)
. "$PSScriptRoot/Common.ps1"

$staged = "$Artifacts/staged/SignFull"
& "$PSScriptRoot/Copy-Module.ps1" -Destination $staged
$folder = New-Item $Destination -ItemType Directory -Force
Get-ChildItem -LiteralPath $folder -Filter SignFull.*.nupkg | Remove-Item

# Packing checks the manifest by loading it, which on Windows would lock the staged files.
$env:SIGNFULL_STAGED, $env:SIGNFULL_PACKAGES = $staged, $folder.FullName
Invoke-Pwsh -Command 'Compress-PSResource -Path $env:SIGNFULL_STAGED -DestinationPath $env:SIGNFULL_PACKAGES -ErrorAction Stop' | Out-Host
if ($LASTEXITCODE) { throw 'The module could not be packed.' }
Get-ChildItem -LiteralPath $folder -Filter SignFull.*.nupkg
