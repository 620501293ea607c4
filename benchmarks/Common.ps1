# What every benchmark needs. Dot-source it.
. "$PSScriptRoot/../build/Common.ps1"

# Builds the C# benchmarks and returns the assembly to run with dotnet.
function Build-Runner {
    Invoke-Dotnet build "$PSScriptRoot/Runner" --configuration Release --verbosity quiet --nologo | Out-Host
    "$Artifacts/bin/SignFull.Benchmarks/release/SignFull.Benchmarks.dll"
}
