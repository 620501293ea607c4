<#
.SYNOPSIS
Shuffles labelled files, feeds each to a store in batches, one process a batch, and compares the pairwise F1 with that of one run with -Keep First.
.PARAMETER DataPath
A JSON list of sets, each with name, path, truth (a CSV of id and cluster), id, and optionally property. Paths are relative to it.
.PARAMETER Threshold
By default, the one that the store chooses from its first batch. The single run uses the same.
#>
[CmdletBinding()]
param(
    [Parameter(Mandatory)] [string] $DataPath,
    [string[]] $Set = @('febrl3', 'chicago', 'fake1000'),
    [int] $Batches = 5,
    [Nullable[double]] $Threshold,
    [int] $Seed = 1
)
. "$PSScriptRoot/Common.ps1"

$manifest = Join-Path $Root 'SignFull.psd1'
& "$Root/build/Build.Task.ps1"
Import-Module $manifest

$data = Split-Path (Resolve-Path -LiteralPath $DataPath).ProviderPath
$folder = New-Item -ItemType Directory (Join-Path ([IO.Path]::GetTempPath()) "signfull-$(New-Guid)")
try {
    $results = foreach ($entry in Get-Content -LiteralPath $DataPath -Raw | ConvertFrom-Json -AsHashtable | Where-Object name -In ($Set -split ',')) {
        $cluster = @{}
        Import-Csv -LiteralPath (Join-Path $data $entry.truth) | ForEach-Object { $cluster[$_.id] = $_.cluster }
        $rows = Import-Csv -LiteralPath (Join-Path $data $entry.path) | Get-Random -Count ([int]::MaxValue) -SetSeed $Seed
        $options = @{ IdProperty = $entry.id; Keep = 'First' }
        if ($entry['property']) { $options.Property = $entry.property }
        if ($null -ne $Threshold) { $options.Threshold = $Threshold }

        $store = Join-Path $folder "$($entry.name).signfull"
        $size = [Math]::Ceiling($rows.Count / $Batches)
        foreach ($batch in 0..($Batches - 1)) {
            $rows | Select-Object -Skip ($batch * $size) -First $size | Export-Csv -LiteralPath "$folder/batch.csv"
            Start-Job -ArgumentList $manifest, ($options + @{ LiteralPath = "$folder/batch.csv"; Store = $store }) {
                param($Manifest, $Arguments)
                Import-Module $Manifest
                $null = Find-NearDuplicate @Arguments 6>$null
            } | Receive-Job -Wait -AutoRemoveJob
        }

        $options.Threshold = (Get-SketchStore $store).Threshold
        $records = Get-SketchRecord $store
        $single = $rows | Find-NearDuplicate @options -Return All
        $inBatches, $atOnce = (Get-F1 $records.Id $records.KeeperId $cluster), (Get-F1 $single.RowId $single.KeeperId $cluster)
        [pscustomobject]@{
            Set = $entry.name; Threshold = $options.Threshold
            BatchesF1 = '{0:0.000}' -f $inBatches; OneRunF1 = '{0:0.000}' -f $atOnce
        }
    }
}
finally {
    Remove-Item -LiteralPath $folder -Recurse -Force
}
$results | Format-Table -AutoSize
