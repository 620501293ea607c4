<#
.SYNOPSIS
Measures what a large store costs: one night's batch,
beside Import-Csv on the rows that the store stands for, and single records.
.PARAMETER DataPath
A CSV file with an id column and one line a row. Its last rows are the batch, and all the others go into the store.
.PARAMETER WorkPath
A folder for the split file and the store. Give the same one again to skip making them.
#>
[CmdletBinding()]
param(
    [Parameter(Mandatory)] [string] $DataPath,
    [ValidateSet('Fields', 'Cosine')] [string] $MatchBy = 'Fields',
    [int] $BatchRows = 10000,
    [int] $Rounds = 3,
    [string] $WorkPath
)
. "$PSScriptRoot/Common.ps1"

$manifest = Join-Path $Root 'SignFull.psd1'
if (-not (Test-Path "$Root/bin")) { & "$Root/build/Build.Task.ps1" }
$folder = New-Item -ItemType Directory -Force ($WorkPath ? $WorkPath : (Join-Path ([IO.Path]::GetTempPath()) "signfull-$(New-Guid)"))
$batch, $store, $copy = 'batch.csv', 'stored.signfull', 'night.signfull' | ForEach-Object { Join-Path $folder $_ }

$night = {
    param($Manifest, $Path, $Store, $MatchBy)
    Import-Module $Manifest
    @(Find-NearDuplicate -LiteralPath $Path -Store $Store -MatchBy $MatchBy -Return Duplicates).Count
}

# The first million rows are matched, so that the store has groups. The others are only added, which takes far less time.
function New-LargeStore {
    $lines = [IO.File]::ReadAllLines((Resolve-Path -LiteralPath $DataPath).ProviderPath)
    $end = $lines.Count - $BatchRows
    $header = [string[]] $lines[0]
    [IO.File]::WriteAllLines($batch, $header + $lines[$end..($lines.Count - 1)] -as [string[]])
    for ($start = 1; $start -lt $end; $start += 1000000) {
        $part = Join-Path $folder "stored-$start.csv"
        [IO.File]::WriteAllLines($part, $header)
        [IO.File]::AppendAllLines($part, [ArraySegment[string]]::new($lines, $start, [Math]::Min(1000000, $end - $start)))
        $add = { param($Manifest, $Path, $Store) Import-Module $Manifest; Add-SketchRecord -LiteralPath $Path -Store $Store }
        $run = Measure-Process ($start -eq 1 ? $night : $add) -ArgumentList $manifest, $part, $store, $MatchBy
        'Storing from row {0:N0}: {1:N1} s, {2:N0} MB at the peak' -f $start, $run.Seconds, $run.PeakMegabytes | Out-Host
    }
}

# Flushed, or the commit would wait for the whole copy to reach the disk.
function Copy-Store {
    Copy-Item -LiteralPath $store -Destination $copy
    $stream = [IO.File]::OpenWrite($copy)
    try { $stream.Flush($true) } finally { $stream.Dispose() }
}

# All that this process has read and written, as Linux counts it: every file, the journal too.
function Get-ByteCount {
    if (-not $IsLinux) { return [double]::NaN }
    ([IO.File]::ReadAllLines('/proc/self/io') -match '^[rw]char' -replace '\D' | Measure-Object -Sum).Sum
}

function Measure-Batch {
    $peer, $ours = @(), @()
    foreach ($round in 1..$Rounds) {
        $peer += Measure-Process {
            param($Folder)
            Get-ChildItem -LiteralPath $Folder -Filter stored-*.csv | Import-Csv | Out-Null
        } -ArgumentList $folder
        Copy-Store
        $ours += Measure-Process $night -ArgumentList $manifest, $batch, $copy, $MatchBy
    }

    $info = Get-SketchStore $store
    $ourSeconds, $peerSeconds = $ours, $peer | ForEach-Object { ($_.Seconds | Sort-Object)[[Math]::Floor($Rounds / 2)] }
    [pscustomobject]@{
        StoredRows       = $info.RecordCount
        BatchSeconds     = $ourSeconds
        ImportCsvSeconds = $peerSeconds
        TimeRatio        = [Math]::Round($ourSeconds / $peerSeconds, 2)
        PeakMegabytes    = ($ours.PeakMegabytes | Measure-Object -Maximum).Maximum
        Duplicates       = [int] $ours[0].Output
        FileMegabytes    = [Math]::Round($info.FileBytes / 1MB, 1)
        BytesARow        = [Math]::Round($info.FileBytes / $info.RecordCount, 1)
    }
}

# The records are keepers with duplicates, which cost the most to remove. The first turn loads the code, and is not counted.
function Measure-SingleRecord {
    $keepers = (Find-NearDuplicate -LiteralPath $batch -Store $copy -NoUpdate -Return Duplicates).KeeperId |
        Select-Object -Unique -First 11
    $rows = Import-Csv -LiteralPath $batch | Select-Object -First 11
    $info = Get-SketchStore $copy
    $commands = [ordered]@{
        'Get-SketchStore'     = { Get-SketchStore $copy }
        'Get-SketchRecord'    = { Get-SketchRecord $copy $keepers[$turn] }
        'Add-SketchRecord'    = { $rows[$turn].($info.IdProperty) += '-new'; $rows[$turn] | Add-SketchRecord -Store $copy }
        'Remove-SketchRecord' = { Remove-SketchRecord $copy $keepers[$turn] }
    }
    foreach ($name in $commands.Keys) {
        $counts = foreach ($turn in 0..($keepers.Count - 1)) {
            $before = Get-ByteCount
            $null = & $commands[$name]
            (Get-ByteCount) - $before
        }
        $most = ($counts | Select-Object -Skip 1 | Measure-Object -Maximum).Maximum
        [pscustomobject]@{
            Command       = $name
            MostKilobytes = '{0:N0}' -f ($most / 1KB)
            ShareOfFile   = '{0:P2}' -f ($most / $info.FileBytes)
        }
    }
}

try {
    if (-not (Test-Path -LiteralPath $store)) { New-LargeStore }
    Import-Module $manifest
    Measure-Batch | Format-List
    Measure-SingleRecord | Format-Table -AutoSize
}
finally {
    if (-not $WorkPath) { Remove-Item -LiteralPath $folder -Recurse -Force }
}
