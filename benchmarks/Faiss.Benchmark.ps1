<#
.SYNOPSIS
Times the scan beside FAISS on the same data: as the processor allows, and then with AVX-512 turned off in both.
.PARAMETER FaissPath
The prefix of a FAISS installation, 1.15 or later, with include/ and a shared library in lib/. Use a build with
run-time SIMD dispatch (FAISS_OPT_LEVEL=dd); one without SIMD is no fair peer.
.PARAMETER Compiler
A C++20 compiler with OpenMP that takes GCC's options.
.PARAMETER Rounds
How many turns each side gets. Its best time counts.
#>
[CmdletBinding()]
param(
    [Parameter(Mandatory)] [string] $FaissPath,
    [string] $Compiler = 'c++',
    [ValidateRange(1, 100)] [int] $Rounds = 3
)
. "$PSScriptRoot/Faiss/Common.ps1"

$driver = Build-FaissDriver scan $FaissPath $Compiler
$runner = Build-Runner
Invoke-Dotnet $runner Faiss $driver $Rounds
if ([Runtime.Intrinsics.X86.Avx512F]::IsSupported) {
    $saved = $env:DOTNET_EnableAVX512, $env:FAISS_SIMD_LEVEL
    try {
        $env:DOTNET_EnableAVX512, $env:FAISS_SIMD_LEVEL = '0', 'AVX2'
        Invoke-Dotnet $runner Faiss $driver $Rounds
    }
    finally {
        $env:DOTNET_EnableAVX512, $env:FAISS_SIMD_LEVEL = $saved
    }
}
