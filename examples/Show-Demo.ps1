<#
.SYNOPSIS
Finds the near-duplicates in the sample export, and says how many of them are real.
#>
param([string] $Module = 'SignFull')
Set-StrictMode -Version Latest
$ErrorActionPreference = 'Stop'
Import-Module $Module
Set-Location -LiteralPath "$PSScriptRoot/data"

'Import-Csv export.csv | Find-NearDuplicate'
$groups = Import-Csv export.csv | Find-NearDuplicate
$groups | Select-Object -First 16 | Out-String -Width 100

# The export's rows go by their numbers, and are in the order of the labelled ones.
$person = @{}
Import-Csv labelled.csv | ForEach-Object { $person["$($person.Count + 1)"] = $_.Person }
$found = @($groups | Where-Object IsDuplicate)
$right = @($found | Where-Object { $person[$_.RowId] -eq $person[$_.KeeperId] })
$planted = $person.Count - @($person.Values | Select-Object -Unique).Count
"Flagged $($found.Count) of $($person.Count) rows. The sample holds $planted retyped copies, and $($right.Count) of the flagged rows are among them."
