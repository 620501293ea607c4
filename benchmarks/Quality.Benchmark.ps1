<#
.SYNOPSIS
Scores Find-NearDuplicate on labelled files: its pairwise F1, the share of -Exhaustive's pairs that the default search finds,
and the share of rows that it flags once a file is cut to the first row of each cluster.
.PARAMETER DataPath
A JSON list of sets, each with name, path, truth (a CSV of id and cluster), and optionally id and property. Paths are relative to it.
.PARAMETER Threshold
By default, the one chosen from each file.
#>
[CmdletBinding()]
param([Parameter(Mandatory)] [string] $DataPath, [Nullable[double]] $Threshold)
. "$PSScriptRoot/Common.ps1"

& "$Root/build/Build.Task.ps1"
Import-Module (Join-Path $Root 'SignFull.psd1')

$data = Split-Path (Resolve-Path -LiteralPath $DataPath).ProviderPath
$results = foreach ($entry in Get-Content -LiteralPath $DataPath -Raw | ConvertFrom-Json -AsHashtable | Where-Object { -not $_['reference'] }) {
    $cluster = @{}
    Import-Csv -LiteralPath (Join-Path $data $entry.truth) | ForEach-Object { $cluster[$_.id] = $_.cluster }
    $options = @{}
    if ($entry['id']) { $options.IdProperty = $entry.id }
    if ($entry['property']) { $options.Property = $entry.property }
    if ($null -ne $Threshold) { $options.Threshold = $Threshold }

    $rows = Find-NearDuplicate -LiteralPath (Join-Path $data $entry.path) @options -Return All -InformationVariable chosen 6>$null
    $seen = [Collections.Generic.HashSet[string]]::new()
    $distinct = $rows.Where({ $seen.Add($cluster[$_.RowId]) }) | Select-Object -ExcludeProperty RowId, KeeperId, IsDuplicate, Similarity, StandardError
    $flagged = @($distinct | Find-NearDuplicate @options -Return Duplicates 6>$null)
    $pairs, $allPairs = $false, $true | ForEach-Object { @(Find-NearDuplicate -LiteralPath (Join-Path $data $entry.path) @options -Return Pairs -Exhaustive:$_).Count }
    [pscustomobject]@{
        Set            = $entry.name
        Threshold      = $Threshold ?? [double] [regex]::Match("$chosen", '\d\.\d+').Value
        F1             = '{0:0.000}' -f (Get-F1 $rows.RowId $rows.KeeperId $cluster)
        PairsPercent   = [Math]::Round(100 * $pairs / $allPairs, 2)
        FlaggedPercent = [Math]::Round(100 * $flagged.Count / $seen.Count, 2)
    }
}
$results | Format-Table -AutoSize
