# What every benchmark needs. Dot-source it.
. "$PSScriptRoot/../build/Common.ps1"

# Builds the C# benchmarks and returns the assembly to run with dotnet.
function Build-Runner {
    Invoke-Dotnet build "$PSScriptRoot/Runner" --configuration Release --verbosity quiet --nologo | Out-Host
    "$Artifacts/bin/SignFull.Benchmarks/release/SignFull.Benchmarks.dll"
}

# Runs a script block in a new PowerShell. The seconds are wall time, start-up included; Output is its last line of text.
function Measure-Process([Parameter(Position = 0)] [scriptblock] $Script, [object[]] $ArgumentList = @()) {
    $arguments = $ArgumentList.ForEach({ $_ -is [bool] ? "`$$_" : "'$([Management.Automation.Language.CodeGeneration]::EscapeSingleQuotedStringContent("$_"))'" })
    $file = Join-Path ([IO.Path]::GetTempPath()) "signfull-benchmark-$PID.ps1"
    Set-Content -LiteralPath $file -Value @(
        '$ErrorActionPreference, $ProgressPreference = "Stop", "SilentlyContinue"'
        "& {$Script} $arguments"
        '[Diagnostics.Process]::GetCurrentProcess().PeakWorkingSet64'
    )
    try {
        $watch = [Diagnostics.Stopwatch]::StartNew()
        $lines = @(Invoke-Pwsh -File $file)
        $seconds = $watch.Elapsed.TotalSeconds
    }
    finally { Remove-Item -LiteralPath $file }
    if ($LASTEXITCODE) { throw "A measured process failed with exit code $LASTEXITCODE." }
    @{ Seconds = [Math]::Round($seconds, 2); PeakMegabytes = [int] ([long] $lines[-1] / 1MB); Output = $lines.Count -gt 1 ? $lines[-2] : $null }
}

function Get-PairCount([string[]] $Labels) {
    $seen = [Collections.Generic.Dictionary[string, long]]::new()
    [long] $pairs = 0
    foreach ($label in $Labels) {
        $pairs += $seen[$label]
        $seen[$label] += 1
    }
    $pairs
}

# Pairwise F1 of rows with these keepers, against the true cluster of each id.
function Get-F1([string[]] $Ids, [string[]] $Keepers, [hashtable] $Cluster) {
    $both = for ($i = 0; $i -lt $Ids.Count; $i++) { "$($Keepers[$i])`n$($Cluster[$Ids[$i]])" }
    2 * (Get-PairCount $both) / ((Get-PairCount $Keepers) + (Get-PairCount $Cluster.Values))
}
