<#
.SYNOPSIS
Labels rows by a vote of their nearest labelled neighbours (k-NN classification).
.DESCRIPTION
The labelled rows are kept only as sketches that carry their label. Each neighbour's vote counts as much as
its similarity, and a tie goes to the label of the nearer neighbour. Import SignFull first.
.EXAMPLE
./Get-NearestLabel.ps1 -Path data/queries.csv -LabelledPath data/embeddings.csv -Property Embedding -LabelProperty Topic
#>
[CmdletBinding()]
param(
    # The rows to label.
    [Parameter(Mandatory)] [string] $Path,
    [Parameter(Mandatory)] [string] $LabelledPath,
    # The columns to compare, in both files.
    [Parameter(Mandatory)] [string[]] $Property,
    [Parameter(Mandatory)] [string] $LabelProperty,
    [ValidateRange(1, 1000)] [int] $Top = 5
)
Set-StrictMode -Version Latest
$ErrorActionPreference = 'Stop'

$matrix = New-ProjectionMatrix -Path $LabelledPath -Property $Property -ProjectionCount 512
$sketches = ConvertTo-SignSketch -Path $LabelledPath -Property $Property -Matrix $matrix -LabelProperty $LabelProperty

Find-NearestNeighbor -Path $Path -Property $Property -Sketch $sketches -Matrix $matrix -Top $Top |
    Group-Object QueryId -CaseSensitive |
    ForEach-Object {
        $winner = $_.Group | Group-Object Label -CaseSensitive |
            Sort-Object { -($_.Group | Measure-Object Similarity -Sum).Sum }, { $_.Group[0].Rank } -Top 1
        [pscustomobject]@{ Id = $_.Name; Label = $winner.Name; Votes = $winner.Count }
    }
