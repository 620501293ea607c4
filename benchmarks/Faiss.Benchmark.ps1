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
. "$PSScriptRoot/Common.ps1"

if (-not (Test-Path -LiteralPath "$FaissPath/include/faiss/Index.h")) { throw "'$FaissPath' has no include/faiss/Index.h. Give the prefix that FAISS was installed to." }
$prefix = Convert-Path -LiteralPath $FaissPath
$runner = Build-Runner
$driver = "$Artifacts/faiss-driver"
& $Compiler -std=c++20 -O2 -fopenmp "$PSScriptRoot/Faiss/driver.cpp" -o $driver "-I$prefix/include" "-L$prefix/lib" "-Wl,-rpath,$prefix/lib" -lfaiss
if ($LASTEXITCODE) { throw "The driver did not compile against '$prefix'." }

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
