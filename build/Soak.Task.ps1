<#
.SYNOPSIS
Kills a store's writer at seeded random moments, and fails if anything committed is ever lost or half there.
#>
[CmdletBinding()]
param(
    [ValidateRange(1, [int]::MaxValue)] [int] $Kills = 1000,
    [int] $Seed = 1
)
. "$PSScriptRoot/Common.ps1"

& "$PSScriptRoot/Build.Task.ps1"
Import-Module "$Root/SignFull.psd1"
. "$Root/tests/Pester/StoreProcesses.ps1"

# Each round has a new store, so that first runs are killed too. Every fifth kills the migration from format 1.
$killsPerStore = 10
$folder = New-Item -ItemType Directory (Join-Path ([IO.Path]::GetTempPath()) "signfull-soak-$(New-Guid)")
$rounds = for ($done = 0; $done -lt $Kills; $done += $killsPerStore) {
    Write-Progress 'Soak' "$done of $Kills kills, in $folder" -PercentComplete (100 * $done / $Kills)
    $round = $done / $killsPerStore % 5 -eq 4 ? 'Invoke-MigrationKillRound' : 'Invoke-KillRound'
    & $round (Join-Path $folder "$done.signfull") ([Math]::Min($killsPerStore, $Kills - $done)) ($Seed + $done)
}

# A failure leaves the folder, as evidence.
Remove-Item -LiteralPath $folder -Recurse -Force
$sums = ($rounds | Measure-Object Kills, CommitsUndone, MigrationsUndone, BatchesCommitted -Sum).Sum
$summary = '{0} kills, {1} of which cut off a commit that was then undone ({2} of those a migration); ' +
    '{3} batches committed, none lost'
$summary -f $sums
