<#
.SYNOPSIS
Times Export-DuplicateReport and Measure-SketchAccuracy beside built-in cmdlets that handle the same rows.
.PARAMETER DataPath
A CSV file with an id column. A truth.csv (id, cluster) beside it adds -TruthProperty.
#>
[CmdletBinding()]
param([Parameter(Mandatory)] [string] $DataPath)
. "$PSScriptRoot/Common.ps1"
& "$Root/build/Build.Task.ps1"

$file = Convert-Path $DataPath
$folder = (New-Item "$Artifacts/review-benchmark" -ItemType Directory -Force).FullName

function Measure-Step([scriptblock] $Script, [string] $Rows = $file) {
    (Measure-Process -ArgumentList "$Root/SignFull.psd1", $Rows, "$folder/page.html" ([scriptblock]::Create("param(`$Module, `$File, `$Page) Import-Module `$Module; $Script"))).Seconds
}

function Write-Result([string] $Case, [double] $Seconds, [string] $Peer, [double] $PeerSeconds) {
    [pscustomobject]@{ Case = $Case; Seconds = $Seconds; Peer = $Peer; PeerSeconds = $PeerSeconds; Ratio = [Math]::Round($Seconds / $PeerSeconds, 2) }
}

# Every second row is made a duplicate of the one before, so that all rows reach the page.
$rows = @(Import-Csv -LiteralPath $file)
$columns = '*', @{ Name = 'RowId'; Expression = 'id' }, 'KeeperId', 'Similarity'
$paired = @($rows | Select-Object $columns)
for ($i = 0; $i -lt $paired.Count; $i++) { $paired[$i].KeeperId, $paired[$i].Similarity = $rows[$i - $i % 2].id, (1 - $i % 2 * 0.4 * $i / $rows.Count) }
$paired | Export-Csv -LiteralPath "$folder/paired.csv"

$html = Measure-Step { Import-Csv -LiteralPath $File | ConvertTo-Html | Set-Content -LiteralPath $Page } "$folder/paired.csv"
$report = Measure-Step { Import-Csv -LiteralPath $File | Export-DuplicateReport $Page } "$folder/paired.csv"
Write-Result "Export-DuplicateReport, $([Math]::Floor($rows.Count / 2)) groups" $report 'ConvertTo-Html' $html

$plain = Measure-Step { Find-NearDuplicate -LiteralPath $File | ConvertTo-Html | Set-Content -LiteralPath $Page }
$explained = Measure-Step { Find-NearDuplicate -LiteralPath $File | Export-DuplicateReport $Page }
Write-Result '  after Find-NearDuplicate, with reasons' $explained 'The same run, then ConvertTo-Html' $plain

$import = Measure-Step { Import-Csv -LiteralPath $File | Out-Null }
Write-Result 'Measure-SketchAccuracy' (Measure-Step { $null = Measure-SketchAccuracy -LiteralPath $File }) 'Import-Csv' $import
Write-Result '  -Coding LloydMax -ProjectionCount 256' (Measure-Step { $null = Measure-SketchAccuracy -LiteralPath $File -Coding LloydMax -ProjectionCount 256 }) 'Import-Csv' $import

$truth = Join-Path (Split-Path $file) 'truth.csv'
if (Test-Path -LiteralPath $truth) {
    $cluster = @{}
    foreach ($line in Import-Csv -LiteralPath $truth) { $cluster[$line.id] = $line.cluster }
    $rows | Select-Object *, @{ Name = 'Entity'; Expression = { $cluster[$_.id] } } | Export-Csv -LiteralPath "$folder/labelled.csv"
    Write-Result '  -TruthProperty' (Measure-Step { $null = Measure-SketchAccuracy -LiteralPath $File -TruthProperty Entity } "$folder/labelled.csv") 'Import-Csv' $import
}
