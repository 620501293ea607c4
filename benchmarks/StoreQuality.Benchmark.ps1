<#
.SYNOPSIS
Shuffles labelled files, feeds each to a new store in batches,
and compares the pairwise F1 of the store's groups with that of one run.
.PARAMETER DataPath
JSON lists of sets, each with name, path, truth (a CSV of id and cluster), and optionally id and property.
Paths are relative to the list.
Each list gets its own mean. Sets with a reference are joins, and are skipped.
.PARAMETER KeepText
Has the store keep every column. Otherwise it holds sketches alone.
#>
[CmdletBinding()]
param(
    [Parameter(Mandatory)] [string[]] $DataPath,
    [string[]] $Set = '*',
    [int] $Batches = 5,
    [switch] $KeepText,
    [int] $Seed = 1
)
. "$PSScriptRoot/Common.ps1"

if (-not (Test-Path "$Root/bin")) { & "$Root/build/Build.Task.ps1" }
Import-Module "$Root/SignFull.psd1"
$WarningPreference, $ProgressPreference = 'SilentlyContinue', 'SilentlyContinue'

function Measure-Set([hashtable] $Entry, [string] $Data, [string] $Folder) {
    $cluster = @{}
    Import-Csv -LiteralPath (Join-Path $Data $Entry.truth) | ForEach-Object { $cluster[$_.id] = $_.cluster }
    $options = @{}
    if ($Entry['property']) { $options.Property = $Entry.property }

    # The module reads the file, whatever its dialect. Its RowId becomes the id, since a store takes no row numbers.
    $reading = @{ LiteralPath = Join-Path $Data $Entry.path } + $options + ($Entry['id'] ? @{ IdProperty = $Entry.id } : @{})
    $single = Find-NearDuplicate @reading -Return All
    $dropped = 'KeeperId', 'IsDuplicate', 'Similarity', 'StandardError', 'MatchProbability', ($Entry['id'] ?? 'Id')
    $rows = $single | Select-Object * -ExcludeProperty $dropped | Get-Random -Count ([int]::MaxValue) -SetSeed $Seed

    $store = Join-Path $Folder "$($Entry.name).signfull"
    if ($KeepText) { $options.KeepProperty = '*' }
    $size = [Math]::Ceiling($rows.Count / $Batches)
    foreach ($batch in 0..($Batches - 1)) {
        $null = $rows | Select-Object -Skip ($batch * $size) -First $size |
            Find-NearDuplicate -Store $store -IdProperty RowId @options -Return Duplicates
    }

    $records = Get-SketchRecord $store
    [pscustomobject]@{
        Set       = $Entry.name
        BatchesF1 = Get-F1 $records.Id $records.KeeperId $cluster
        OneRunF1  = Get-F1 $single.RowId $single.KeeperId $cluster
    }
}

$folder = New-Item -ItemType Directory (Join-Path ([IO.Path]::GetTempPath()) "signfull-$(New-Guid)")
try {
    foreach ($list in $DataPath -split ',') {
        $entries = (Get-Content -LiteralPath $list -Raw | ConvertFrom-Json -AsHashtable).Where({
                $name = $_.name
                -not $_['reference'] -and ($Set -split ',').Where({ $name -like $_ })
            })
        if (-not $entries) { continue }
        $results = @($entries | ForEach-Object { Measure-Set $_ (Split-Path (Convert-Path -LiteralPath $list)) $folder })
        $inBatches, $atOnce = ($results | Measure-Object BatchesF1, OneRunF1 -Average).Average
        $mean = [pscustomobject]@{ Set = 'Mean'; BatchesF1 = $inBatches; OneRunF1 = $atOnce }
        $results + $mean | Format-Table -AutoSize -Property Set,
            @{ Expression = 'BatchesF1'; FormatString = '0.000' }, @{ Expression = 'OneRunF1'; FormatString = '0.000' },
            @{ Name = 'Loss'; Expression = { $_.OneRunF1 - $_.BatchesF1 }; FormatString = '0.000' }
    }
}
finally {
    Remove-Item -LiteralPath $folder -Recurse -Force
}
