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

# Runs a script in a fresh process, and gives its wall time, its peak memory and its output.
function Measure-Process([scriptblock] $Script, [string[]] $Arguments) {
    $quoted = $Arguments.ForEach({ "'$([Management.Automation.Language.CodeGeneration]::EscapeSingleQuotedStringContent($_))'" })
    $command = "`$ErrorActionPreference = 'Stop'; `$ProgressPreference = 'SilentlyContinue'; & { $Script } $quoted; [Diagnostics.Process]::GetCurrentProcess().PeakWorkingSet64"
    $clock = [Diagnostics.Stopwatch]::StartNew()
    $lines = @(Invoke-Pwsh -Command $command)
    if ($LASTEXITCODE) { throw "The measured process failed with exit code $LASTEXITCODE." }
    [pscustomobject]@{ Seconds = $clock.Elapsed.TotalSeconds; PeakMB = $lines[-1] / 1e6; Output = $lines[0] }
}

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
        $first = Measure-Process $night $manifest, $stored, $store
        'Making the store: {0:N1} s, {1:N0} MB at the peak' -f $first.Seconds, $first.PeakMB | Out-Host
    }

    $peer, $ours = @(), @()
    foreach ($round in 1..$Rounds) {
        $peer += Measure-Process { param($Path) Import-Csv -LiteralPath $Path | Out-Null } $stored

        # Flushed, or the commit would wait for the whole copy to reach the disk.
        Copy-Item -LiteralPath $store -Destination $copy
        $stream = [IO.File]::OpenWrite($copy)
        try { $stream.Flush($true) } finally { $stream.Dispose() }
        $ours += Measure-Process $night $manifest, $batch, $copy
    }

    $size = Measure-Process {
        param($Manifest, $Store, $Stored, $Batch)
        Import-Module $Manifest
        $info = Get-SketchStore $Store
        $column = [array]::IndexOf([Linq.Enumerable]::First([IO.File]::ReadLines($Batch)).Split(','), $info.IdProperty)
        [long] $idBytes = 0
        foreach ($file in $Stored, $Batch) {
            foreach ($line in [Linq.Enumerable]::Skip([IO.File]::ReadLines($file), 1)) { $idBytes += $line.Split(',')[$column].Length }
        }
        $info.FileBytes / ([long] $info.RecordCount * $info.ByteCount + $idBytes)
    } $manifest, $copy, $stored, $batch

    $ourSeconds, $peerSeconds = $ours, $peer | ForEach-Object { ($_.Seconds | Sort-Object)[[Math]::Floor($Rounds / 2)] }
    [pscustomobject]@{
        BatchSeconds           = [Math]::Round($ourSeconds, 2)
        ImportCsvSeconds       = [Math]::Round($peerSeconds, 2)
        TimeRatio              = [Math]::Round($ourSeconds / $peerSeconds, 2)
        PeakMB                 = [Math]::Round(($ours.PeakMB | Measure-Object -Maximum).Maximum)
        Duplicates             = [int] $ours[0].Output
        FileMB                 = [Math]::Round((Get-Item -LiteralPath $copy).Length / 1e6, 1)
        FileOverSketchesAndIds = [Math]::Round([double] $size.Output, 3)
    }
}
finally {
    if (-not $WorkPath) { Remove-Item -LiteralPath $folder -Recurse -Force }
}
