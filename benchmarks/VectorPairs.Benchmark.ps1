<#
.SYNOPSIS
Deduplicates Fashion-MNIST beside FAISS's flat range search, and checks how many of its pairs are found.
.PARAMETER FaissPath
The prefix of a FAISS installation, as for the Faiss benchmark.
.PARAMETER DataPath
The folder of Fashion-MNIST's gzip files.
.PARAMETER Compiler
A C++20 compiler with OpenMP that takes GCC's options.
#>
[CmdletBinding()]
param(
    [Parameter(Mandatory)] [string] $FaissPath,
    [Parameter(Mandatory)] [string] $DataPath,
    [string] $Compiler = 'c++'
)
. "$PSScriptRoot/Faiss/Common.ps1"
& "$Root/build/Build.Task.ps1"

# Find-NearDuplicate's default for vectors.
$threshold = '0.95'
$runner = Build-Runner
$folder = Write-VectorFile $runner $DataPath
$driver = Build-FaissDriver indexes $FaissPath $Compiler
Invoke-Dotnet $runner VectorPairs $driver $folder (Convert-Path -LiteralPath $DataPath) $threshold
Measure-Pipeline 'Find-NearDuplicate' $folder { Find-NearDuplicate "$Folder/stored.npy" 6>$null } | Format-Table
