<#
.SYNOPSIS
Times the ten nearest rows of each row of a text file, beside another build of the module.
.PARAMETER DataPath
A CSV file with an id column.
.PARAMETER PeerManifest
The SignFull.psd1 of the other build.
#>
[CmdletBinding()]
param([Parameter(Mandatory)] [string] $DataPath, [Parameter(Mandatory)] [string] $PeerManifest)
. "$PSScriptRoot/Common.ps1"
& "$Root/build/Build.Task.ps1"

$own, $peer = "$Root/SignFull.psd1", (Convert-Path -LiteralPath $PeerManifest) | ForEach-Object {
    Measure-Process -ArgumentList $_, (Convert-Path -LiteralPath $DataPath) {
        param([string] $Module, [string] $File)
        Import-Module $Module
        Find-NearestNeighbor -LiteralPath $File -ReferencePath $File -Top 10 3>$null | Out-Null
    }
}
[pscustomobject]@{
    Seconds = $own.Seconds; PeakMegabytes = $own.PeakMegabytes
    PeerSeconds = $peer.Seconds; PeerMegabytes = $peer.PeakMegabytes
    Ratio = [Math]::Round($own.Seconds / $peer.Seconds, 2)
}
