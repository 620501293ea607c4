<#
.SYNOPSIS
Scores the built module on labelled files: the pairwise F1 of Find-NearDuplicate by fields and by cosine,
and the share of -Exhaustive's pairs that the default search finds.
.PARAMETER DataPath
A JSON list of sets, as docs/reference/matching.md describes it.
#>
[CmdletBinding()]
param([Parameter(Mandatory)] [string] $DataPath)
. "$PSScriptRoot/Common.ps1"

& "$Root/build/Build.Task.ps1"
Import-Module (Join-Path $Root 'SignFull.psd1')

$data = Split-Path (Resolve-Path -LiteralPath $DataPath).ProviderPath
$results = foreach ($entry in Get-Content -LiteralPath $DataPath -Raw | ConvertFrom-Json -AsHashtable | Where-Object { -not $_['reference'] }) {
    $cluster = @{}
    Import-Csv -LiteralPath (Join-Path $data $entry.truth) | ForEach-Object { $cluster[$_.id] = $_.cluster }
    $listed = @{ LiteralPath = Join-Path $data $entry.path; WarningAction = 'SilentlyContinue' }
    if ($entry['id']) { $listed.IdProperty = $entry.id }
    if ($entry['property']) { $listed.Property = $entry.property }
    $scores = foreach ($method in 'Fields', 'Cosine') {
        $rows = Find-NearDuplicate @listed -MatchBy $method -Return All 6>$null
        '{0:0.000}' -f (Get-F1 $rows.RowId $rows.KeeperId $cluster)
    }
    $pairs, $allPairs = $false, $true | ForEach-Object { @(Find-NearDuplicate @listed -Return Pairs -Exhaustive:$_).Count }
    [pscustomobject]@{
        Set          = $entry.name
        F1           = $scores[0]
        ByCosine     = $scores[1]
        PairsPercent = [Math]::Round(100 * $pairs / $allPairs, 2)
    }
}
$results | Format-Table -AutoSize
