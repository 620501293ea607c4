<#
.SYNOPSIS
Copies the built module, and nothing else of the checkout, into a folder that it empties first.
#>
param([Parameter(Mandatory)] [string] $Destination)
. "$PSScriptRoot/Common.ps1"

if (Test-Path -LiteralPath $Destination) { Remove-Item -LiteralPath $Destination -Recurse -Force }
$folder = New-Item $Destination -ItemType Directory
foreach ($name in 'SignFull.psd1', 'bin', 'en-US', 'LICENSE', 'THIRD-PARTY-NOTICES.md') {
    Copy-Item -LiteralPath "$Root/$name" -Destination $folder -Recurse
}
