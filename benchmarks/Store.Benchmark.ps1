<#
.SYNOPSIS
Times one night's batch against a large store, process start included, beside Import-Csv on the rows that the store stands for.
.PARAMETER DataPath
A CSV file with an id column and one line a row. Its last rows are the batch, and all the others go into the store.
.PARAMETER WorkPath
A folder for the split file and the store. Give the same one again to skip making them.
#>
[CmdletBinding()]
param(
    [Parameter(Mandatory)] [string] $DataPath,
    [int] $BatchRows = 10000,
    [int] $Rounds = 3,
    [string] $WorkPath
)
. "$PSScriptRoot/Common.ps1"

$manifest = Join-Path $Root 'SignFull.psd1'
if (-not (Test-Path "$Root/bin")) { & "$Root/build/Build.Task.ps1" }
$folder = New-Item -ItemType Directory -Force ($WorkPath ? $WorkPath : (Join-Path ([IO.Path]::GetTempPath()) "signfull-$(New-Guid)"))
$stored, $batch, $store, $copy = 'stored.csv', 'batch.csv', 'stored.signfull', 'night.signfull' | ForEach-Object { Join-Path $folder $_ }

$night = {
    param($Manifest, $Path, $Store)
    Import-Module $Manifest
    @(Find-NearDuplicate -LiteralPath $Path -Store $Store -Return Duplicates).Count
}

try {
    if (-not (Test-Path -LiteralPath $store)) {
        $lines = [IO.File]::ReadAllLines((Resolve-Path -LiteralPath $DataPath).ProviderPath)
        [IO.File]::WriteAllLines($stored, [ArraySegment[string]]::new($lines, 0, $lines.Count - $BatchRows))
        [IO.File]::WriteAllLines($batch, [string[]] (@($lines[0]) + $lines[(-$BatchRows)..-1]))
        $first = Measure-Process $night -ArgumentList $manifest, $stored, $store
        'Making the store: {0:N1} s, {1:N0} MB at the peak' -f $first.Seconds, $first.PeakMegabytes | Out-Host
    }

    $peer, $ours = @(), @()
    foreach ($round in 1..$Rounds) {
        $peer += Measure-Process { param($Path) Import-Csv -LiteralPath $Path | Out-Null } -ArgumentList $stored

        # Flushed, or the commit would wait for the whole copy to reach the disk.
        Copy-Item -LiteralPath $store -Destination $copy
        $stream = [IO.File]::OpenWrite($copy)
        try { $stream.Flush($true) } finally { $stream.Dispose() }
        $ours += Measure-Process $night -ArgumentList $manifest, $batch, $copy
    }

    Import-Module $manifest
    $info = Get-SketchStore $store
    $idBytes = [Text.Encoding]::UTF8.GetByteCount(-join (Get-SketchRecord $store).Id)
    $ourSeconds, $peerSeconds = $ours, $peer | ForEach-Object { ($_.Seconds | Sort-Object)[[Math]::Floor($Rounds / 2)] }
    [pscustomobject]@{
        StoredRows             = $info.RecordCount
        BatchSeconds           = $ourSeconds
        ImportCsvSeconds       = $peerSeconds
        TimeRatio              = [Math]::Round($ourSeconds / $peerSeconds, 2)
        PeakMegabytes          = ($ours.PeakMegabytes | Measure-Object -Maximum).Maximum
        Duplicates             = [int] $ours[0].Output
        FileMegabytes          = [Math]::Round($info.FileBytes / 1MB, 1)
        FileOverSketchesAndIds = [Math]::Round($info.FileBytes / ([long] $info.RecordCount * $info.ByteCount + $idBytes), 3)
    }
}
finally {
    if (-not $WorkPath) { Remove-Item -LiteralPath $folder -Recurse -Force }
}
