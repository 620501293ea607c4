<#
.SYNOPSIS
Builds and searches Fashion-MNIST beside FAISS's indexes, core against core,
and then times the same jobs through the cmdlets.
.PARAMETER FaissPath
The prefix of a FAISS installation, as for the Faiss benchmark.
.PARAMETER DataPath
The folder of Fashion-MNIST's gzip files.
.PARAMETER Compiler
A C++20 compiler with OpenMP that takes GCC's options.
.PARAMETER Rounds
How many turns each index gets. Its best times count.
#>
[CmdletBinding()]
param(
    [Parameter(Mandatory)] [string] $FaissPath,
    [Parameter(Mandatory)] [string] $DataPath,
    [string] $Compiler = 'c++',
    [ValidateRange(1, 100)] [int] $Rounds = 2
)
. "$PSScriptRoot/Faiss/Common.ps1"
& "$Root/build/Build.Task.ps1"

$runner = Build-Runner
$folder = Write-VectorFile $runner $DataPath
$driver = Build-FaissDriver indexes $FaissPath $Compiler
Invoke-Dotnet $runner Vectors $driver $folder (Convert-Path -LiteralPath $DataPath) $Rounds

@(
    Measure-Pipeline 'Find-NearestNeighbor -ReferencePath' $folder {
        Find-NearestNeighbor "$Folder/queries.npy" -ReferencePath "$Folder/stored.npy"
    }
    Measure-Pipeline 'New-ProjectionMatrix -ByteCount 40' $folder {
        New-ProjectionMatrix "$Folder/stored.npy" -ByteCount 40 | Export-ProjectionMatrix "$Folder/levels.sfmatrix"
    } -Before { Remove-Item "$Folder/levels.sfmatrix" -ErrorAction Ignore }
    Measure-Pipeline 'Find-NearestNeighbor -Sketch -Recall 0.99' $folder {
        Find-NearestNeighbor "$Folder/queries.npy" -Sketch $sketches -Matrix "$Folder/levels.sfmatrix" -Recall 0.99
    } -Before { $sketches = ConvertTo-SignSketch "$Folder/stored.npy" -Matrix "$Folder/levels.sfmatrix" }
) | Format-Table
