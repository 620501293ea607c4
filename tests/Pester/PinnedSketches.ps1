# The rows and calls behind Fixtures/format-1/sketches.csv. Dot-source it with the module imported.
$PinnedMatrix = New-ProjectionMatrix -ProjectionCount 44 -Seed 7

# The last row of each set is also its query.
$PinnedRows = [ordered] @{
    Text   = 'Id,Name,City', "t1,Zo`u{EB} M`u{FC}ller 42,K`u{F6}ln", "t2,`u{5C71}`u{7530},Kyoto", 't3,Zoe Mueller 42,Koeln' | ConvertFrom-Csv
    Vector = 1, 40, 2 | ForEach-Object { $step = $_; [pscustomobject] @{ Id = "v$step"; Values = [double[]] (1..37).ForEach({ $_ * $_ * 3 % 23 - 11 + $_ % 5 * $step }) } }
}

function Get-PinnedSketch {
    foreach ($rows in $PinnedRows.Values) {
        foreach ($options in @{}, @{ Coding = 'Full' }, @{ Bits = 3 }, @{ Bits = 8 }, @{ Coding = 'Uniform' }, @{ Coding = 'UniformOffset' }, @{ Coding = 'TwoBit' }) {
            $rows | ConvertTo-SignSketch -Matrix $PinnedMatrix @options
        }
    }
}

function Get-PinnedAnswer([object[]] $Sketch) {
    foreach ($set in $Sketch | Group-Object RowLayout, Coding, Bits) {
        $first = $set.Group[0]
        $PinnedRows[$first.RowLayout.Split(' ')[0]][-1] | Measure-SignFullSimilarity -Matrix $PinnedMatrix -Sketch $set.Group |
            Select-Object @{ Name = 'Key'; Expression = { "$($first.Coding) $($first.Bits) $($_.MatchId)" } }, Estimator, RawEstimate, StandardError, Lower, Upper
    }
}

# Enough rows to be shared among threads, as one digest.
function Get-BulkDigest {
    $codes = (1..1200 -replace '^', 'row number ' | ConvertTo-SignSketch -Matrix $PinnedMatrix -Coding Full).Code
    [Convert]::ToHexString([Security.Cryptography.SHA256]::HashData([Text.Encoding]::ASCII.GetBytes(-join $codes)))
}
