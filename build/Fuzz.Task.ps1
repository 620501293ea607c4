<#
.SYNOPSIS
Feeds mutated CSV, JSON and LIBSVM to the reader, and fails if it crashes, hangs, fills memory or loses a line.
.DESCRIPTION
Each finding is shrunk and saved in tests/Core/Records/Fuzz/Findings, where every test run replays it.
Commit it with its fix.
.PARAMETER Megabytes
The most that the process's heap may take.
#>
[CmdletBinding()]
param(
    [ValidateRange(1, 86400)] [int] $Seconds = 60,
    [ValidateRange(256, 65536)] [int] $Megabytes = 512,
    [int] $Seed = (Get-Random -Maximum 1000000)
)
. "$PSScriptRoot/Common.ps1"

"Fuzzing for $Seconds seconds with -Seed $Seed."
$options = @(
    '--filter', 'FullyQualifiedName~FuzzTests.NoMutant'
    '--environment', "SIGNFULL_FUZZ_SECONDS=$Seconds"
    '--environment', "SIGNFULL_FUZZ_SEED=$Seed"
    '--environment', ('DOTNET_GCHeapHardLimit=0x{0:X}' -f ([long] $Megabytes * 1MB))
    '--logger', 'console;verbosity=detailed'
)
Invoke-Dotnet test "$Root/tests/Core" --configuration Release --nologo @options
