<#
.SYNOPSIS
Does a little of everything, and writes what came out to results.txt, for ./build.ps1 PlatformTest to compare.
.PARAMETER Folder
A new folder to work in.
.PARAMETER NativeStore
A store that the native run made, which this run takes up in a copy.
#>
param(
    [Parameter(Mandatory)] [string] $Folder,
    [Parameter(Mandatory)] [string] $NativeStore
)
Set-StrictMode -Version Latest
$ErrorActionPreference = 'Stop'
$ProgressPreference = $WarningPreference = 'SilentlyContinue'

$root = Split-Path (Split-Path $PSScriptRoot)
$fixtures = "$root/tests/Fixtures"
Import-Module "$root/SignFull.psd1"
. "$root/tests/Pester/PinnedSketches.ps1"
Set-Location -LiteralPath $Folder
Copy-Item "$root/examples/data/*.csv", "$fixtures/other-programs/*" .

$steps = [ordered] @{
    'the main job'              = { Find-NearDuplicate customers.csv }
    'matching by cosine'        = { Find-NearDuplicate customers.csv -Threshold 0.7 -Return Pairs }
    'nearest neighbours'        = {
        Find-NearestNeighbor queries.csv -ReferencePath embeddings.csv | Select-Object QueryId, MatchId, Similarity
    }
    'a new store'               = { Find-NearDuplicate customers.csv -Store seen.signfull }
    'the store of another run'  = {
        Copy-Item -LiteralPath $NativeStore -Destination taken.signfull
        Find-NearDuplicate today.csv -Store taken.signfull -Return All
        Test-SketchStore taken.signfull
    }
    'a store of format 1'       = {
        Copy-Item "$fixtures/format-1/store/seen.signfull" old.signfull
        Find-NearDuplicate "$fixtures/format-1/store/new.csv" -Store old.signfull -Return All
    }
    'the pinned sketches'       = { Get-PinnedSketch }
    'the pinned answers'        = { Get-PinnedAnswer (Import-Csv "$fixtures/format-1/sketches.csv") }
    'reading xlsx and xls'      = {
        'libreoffice.xlsx', 'libreoffice.xls' | ForEach-Object { Find-NearDuplicate $_ -Return All }
    }
    'reading Parquet and NumPy' = {
        Find-NearDuplicate duckdb-types.parquet -Property name, address.city -Return All
        Find-NearestNeighbor numpy-half.npz -ReferencePath numpy-fortran.npy | Select-Object QueryId, MatchId, Similarity
    }
    'writing over the input'    = {
        foreach ($file in 'clean.csv', 'clean.jsonl', 'clean.xlsx', 'clean.parquet') {
            Find-NearDuplicate libreoffice.xlsx -Threshold 1 -OutFile $file
            Find-NearDuplicate $file -Property Name -Threshold 1 -Return Merged -OutFile $file
            Find-NearDuplicate $file -Threshold 1 -Return Unique
        }
    }
    'a work folder'             = {
        Import-Csv (Invoke-DuplicateSearch today.csv -WorkFolder work -PartitionCount 2).ResultFiles
    }
}

$lines = foreach ($step in $steps.Keys) {
    foreach ($row in & $steps[$step]) {
        $values = $row -is [ValueType] ? $row : $row.PSObject.Properties.Value
        (@($step) + @($values).ForEach({ "$_" -replace '\s', ' ' })) -join "`t"
    }
}
Set-Content results.txt $lines

if ($IsWindows) { & "$PSScriptRoot/WindowsPaths.ps1" }
Set-Content platform.txt ([Runtime.InteropServices.RuntimeInformation]::RuntimeIdentifier)
