<#
.SYNOPSIS
A Pester 5 test to copy into your repository. It fails the build when a data file gains near-duplicates.
.DESCRIPTION
Set the defaults below, and run it with Invoke-Pester -CI. To accept the pairs that the file has today:

    Find-NearDuplicate data/catalog.csv -Threshold 0.8 -Return Pairs | Export-Csv data/accepted-pairs.csv
.PARAMETER Path
The data file. It needs an Id column, or accepted pairs would shift whenever a row is inserted.
.PARAMETER Threshold
Pinned, so that the verdict on old rows does not follow a threshold chosen anew from each version of the file.
.PARAMETER AcceptedPath
Pairs that may stay. The file need not exist.
#>
param(
    [string] $Path = "$PSScriptRoot/data/catalog.csv",
    [double] $Threshold = 0.8,
    [string] $AcceptedPath = "$PSScriptRoot/data/accepted-pairs.csv"
)

Describe 'The data file' {
    It 'has no near-duplicates but the accepted ones' {
        $options = @{ LiteralPath = $Path; Threshold = $Threshold; Return = 'Pairs'; ErrorAction = 'Stop' }
        if (Test-Path -LiteralPath $AcceptedPath) { $options.Exception = [WildcardPattern]::Escape($AcceptedPath) }

        $pairs = Find-NearDuplicate @options | ForEach-Object { '{0} and {1} ({2:0.00})' -f $_.MatchId, $_.QueryId, $_.Similarity }

        $pairs | Should -BeNullOrEmpty -Because "near-duplicates in $Path must be mended, or listed in $AcceptedPath"
    }
}
