BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $matrix = New-ProjectionMatrix -ProjectionCount 1024 -Seed 3

    # Rows at these cosines to the query.
    $cosines = 0.3, 0.95, -0.6, 0.7
    $rows = $cosines | ForEach-Object { , ($_, [Math]::Sqrt(1 - $_ * $_)) }
    $query = , (1.0, 0.0)
    $signs = $rows | ConvertTo-SignSketch -Matrix $matrix

    $people = 'Id,Name,City', '007,Ada Lovelace,London', 'blank,,', 'c,Alan Turing,Wilmslow' | ConvertFrom-Csv
    $peopleSketches = $people | ConvertTo-SignSketch -Matrix $matrix

    function New-Point([int[]] $Columns) {
        $point = [ordered] @{}
        $Columns.ForEach({ $point["x$_"] = $_ * $_ })
        [pscustomobject] $point
    }
}

Describe 'Measure-SignFullSimilarity' {
    It 'estimates <Stored.Values> against <Asked.Values> with <Estimator> by default' -ForEach @(
        @{ Stored = @{ Coding = 'Sign' }; Asked = $null; Estimator = 'MismatchNormalized' }
        @{ Stored = @{ Coding = 'Sign' }; Asked = @{ Coding = 'Sign' }; Estimator = 'Collision' }
        @{ Stored = @{ Coding = 'Sign' }; Asked = @{ Coding = 'Full' }; Estimator = 'MismatchNormalized' }
        @{ Stored = @{ Coding = 'Sign' }; Asked = @{ Bits = 3 }; Estimator = 'Mle' }
        @{ Stored = @{ Coding = 'Full' }; Asked = $null; Estimator = 'Mle' }
        @{ Stored = @{ Bits = 4 }; Asked = $null; Estimator = 'Mle' }
        @{ Stored = @{ Bits = 4 }; Asked = @{ Bits = 2 }; Estimator = 'Mle' }
        @{ Stored = @{ Coding = 'TwoBit' }; Asked = @{ Coding = 'TwoBit' }; Estimator = 'Mle' }
        @{ Stored = @{ Coding = 'Uniform' }; Asked = $null; Estimator = 'Mle' }
        @{ Stored = @{ Coding = 'UniformOffset'; BinWidth = 2 }; Asked = $null; Estimator = 'Collision' }
    ) {
        $queries = $Asked ? @($query | ConvertTo-SignSketch -Matrix $matrix @Asked) : $query
        $found = $queries | Measure-SignFullSimilarity -Matrix $matrix -Sketch ($rows | ConvertTo-SignSketch -Matrix $matrix @Stored) -Confidence 0.9999
        $found.MatchId | Should -Be '1', '2', '3', '4'
        $found.Estimator | Select-Object -Unique | Should -Be $Estimator
        0..3 | Where-Object { $cosines[$_] -lt $found[$_].Lower -or $cosines[$_] -gt $found[$_].Upper } | Should -BeNullOrEmpty
        $found[1].Upper - $found[1].Lower | Should -BeLessThan 0.1
    }

    It 'keeps with -Threshold exactly the pairs that reach it, in the same order, for <_>' -ForEach 'SignSign', 'Linear', 'Normalized', 'Mismatch', 'Combined', 'Mle' {
        $all = $rows | Measure-SignFullSimilarity -Matrix $matrix -Sketch $signs -Estimator $_
        $threshold = $all[3].Similarity
        $rows | Measure-SignFullSimilarity -Matrix $matrix -Sketch $signs -Estimator $_ -Threshold $threshold | ConvertTo-Csv |
            Should -Be ($all | Where-Object Similarity -GE $threshold | ConvertTo-Csv)
    }

    It 'clamps Similarity but not RawEstimate' {
        $lloyd = $query | ConvertTo-SignSketch -Matrix $matrix -Bits 2
        $self = $lloyd | Measure-SignFullSimilarity -Matrix $matrix -Sketch $lloyd -Estimator Normalized
        $self.RawEstimate | Should -BeGreaterThan 1.1
        $self.Similarity | Should -Be 1
    }

    It 'leaves the shrinkage in with -Biased, and still brackets the truth' {
        $lloyd = $rows | ConvertTo-SignSketch -Matrix $matrix -Bits 2
        $plain, $biased = $false, $true | ForEach-Object { ($query | Measure-SignFullSimilarity -Matrix $matrix -Sketch $lloyd -Estimator Linear -Biased:$_)[3] }
        [Math]::Round($biased.RawEstimate / $plain.RawEstimate, 4) | Should -Be 0.8825
        [Math]::Abs($biased.Lower - $plain.Lower) | Should -BeLessThan 1e-4
    }

    It 'gives the standard error that Get-EstimatorVariance predicts' {
        $match = ($query | Measure-SignFullSimilarity -Matrix $matrix -Sketch $signs)[1]
        $match.StandardError | Should -Be (Get-EstimatorVariance $match.Similarity 1024 -Estimator Auto).StandardError
    }

    It 'matches blank rows with nothing, and an equal row at 1 with an interval' {
        $found = $people | Measure-SignFullSimilarity -Matrix $matrix -Sketch $peopleSketches
        $found | ForEach-Object { "$($_.QueryId) $($_.MatchId)" } | Should -Be '007 007', '007 c', 'c 007', 'c c'
        $found[0].Similarity | Should -Be 1
        $found[0].Lower | Should -BeLessThan 1
        $peopleSketches | Measure-SignFullSimilarity -Matrix $matrix -Sketch $peopleSketches | Should -HaveCount 4
        $people | Measure-SignFullSimilarity -Matrix $matrix -Sketch @() | Should -BeNullOrEmpty
    }

    It 'lines text up by name under an unfitted matrix' {
        ($people[0] | Select-Object City, @{ Name = 'Note'; Expression = { 'new' } }, Name | Measure-SignFullSimilarity -Matrix $matrix -Sketch $peopleSketches)[0].Similarity | Should -Be 1
    }

    It 'names the setting in which a foreign sketch differs: <Setting>' -ForEach @(
        @{ Setting = 'Seed'; Make = { $rows | ConvertTo-SignSketch -Matrix (New-ProjectionMatrix -ProjectionCount 1024 -Seed 4) } }
        @{ Setting = 'ProjectionCount'; Make = { $rows | ConvertTo-SignSketch -Matrix (New-ProjectionMatrix -Seed 3) } }
        @{ Setting = 'Dimension'; Make = { $rows | ConvertTo-SignSketch -Matrix (New-ProjectionMatrix -ProjectionCount 1024 -Seed 3 -Dimension 2) } }
        @{ Setting = 'Dimension'; Make = { , (1, 2, 3) | ConvertTo-SignSketch -Matrix $matrix } }
        @{ Setting = 'As'; Make = { $peopleSketches } }
    ) {
        $foreign = & $Make
        { $foreign | Measure-SignFullSimilarity -Matrix $matrix -Sketch $signs } | Should -Throw -ErrorId 'SketchMismatch,*' -ExpectedMessage "* $Setting*"
        { $query | Measure-SignFullSimilarity -Matrix $matrix -Sketch ($signs + $foreign) } | Should -Throw -ErrorId 'SketchMismatch,*' -ExpectedMessage "* $Setting*"
    }

    It 'refuses <Case> rather than give a wrong number' -ForEach @(
        @{ Case = 'vectors against text'; Stored = { $people }; Asked = { $query } }
        @{ Case = 'numeric columns against text'; Stored = { 'one', 'two' }; Asked = { New-Point (1..8) } }
        @{ Case = 'a vector in a cell against text'; Stored = { 'one', 'two' }; Asked = { [pscustomobject] @{ Embedding = '[0.1, 0.2, 0.3]' } } }
        @{ Case = 'text against vectors'; Stored = { $rows }; Asked = { $people } }
        @{ Case = 'another dimension'; Stored = { $rows }; Asked = { , (1, 2, 3) } }
        @{ Case = 'other text columns'; Stored = { $people }; Asked = { [pscustomobject] @{ Make = 'Fiat'; Name = 'Panda' } } }
        @{ Case = 'other vector columns'; Stored = { New-Point (1..8) }; Asked = { New-Point (2..9) } }
        @{ Case = 'many vector columns, both shuffled'; Stored = { New-Point (@(2, 1) + 3..8) }; Asked = { New-Point (8..1) } }
    ) {
        $sketches = & $Stored | ConvertTo-SignSketch -Matrix $matrix
        $found = [Collections.Generic.List[object]]::new()
        { & $Asked | Measure-SignFullSimilarity -Matrix $matrix -Sketch $sketches -ErrorAction Stop | ForEach-Object { $found.Add($_) } } |
            Should -Throw -ErrorId '*,SignFull.Cmdlets.MeasureSignFullSimilarityCommand'
        $found | Should -BeNullOrEmpty
    }

    It 'finds the order of <Stored.Count> vector columns that come in another' -ForEach @(
        @{ Stored = 1..12; Asked = 7..12 + 1..6 }, @{ Stored = 3, 1, 4, 2; Asked = 4..1 }
    ) {
        $sketch = New-Point $Stored | ConvertTo-SignSketch -Matrix $matrix -As Vector
        foreach ($option in @{}, @{ Property = 'x*' }) {
            (New-Point $Asked | Measure-SignFullSimilarity -Matrix $matrix -Sketch $sketch @option -WarningAction Stop).Similarity | Should -Be 1
        }
    }

    It 'takes <Case> of other names by position, with a warning' -ForEach @(
        @{ Case = 'text columns'; Stored = 'Name,City'; Asked = 'Who,Town'; Row = 'Ada Lovelace,London' }
        @{ Case = 'numbered columns'; Stored = 'a,b,c,d,e,f,g,h'; Asked = 'd00,d01,d02,d03,d04,d05,d06,d07'; Row = '1,-2,3,5,8,-13,0,4' }
    ) {
        $sketch = $Stored, $Row | ConvertFrom-Csv | ConvertTo-SignSketch -Matrix $matrix
        ($Asked, $Row | ConvertFrom-Csv | Measure-SignFullSimilarity -Matrix $matrix -Sketch $sketch -WarningVariable warned 3>$null).Similarity | Should -Be 1
        $warned | Should -HaveCount 1
    }

    It 'does not take a wildcard for an order of columns' {
        $sketch = New-Point (@(2, 1) + 3..8) | ConvertTo-SignSketch -Matrix $matrix
        { New-Point (8..1) | Measure-SignFullSimilarity -Matrix $matrix -Sketch $sketch -Property x* } | Should -Throw -ErrorId 'SketchMismatch,*'
    }

    It 'takes vector columns in the order that -Property gives' {
        $sketch = New-Point (1..8) | ConvertTo-SignSketch -Matrix $matrix
        (New-Point (8..1) | Measure-SignFullSimilarity -Matrix $matrix -Sketch $sketch -Property (1..8).ForEach({ "x$_" })).Similarity | Should -Be 1
    }

    It 'refuses a wrong call with <Id>' -ForEach @(
        @{ Id = 'ValueOutOfRange'; Call = { $query | Measure-SignFullSimilarity -Matrix $matrix -Sketch $signs -Threshold 85 } }
        @{ Id = 'ValueOutOfRange'; Call = { $query | Measure-SignFullSimilarity -Matrix $matrix -Sketch $signs -Confidence 95 } }
        @{ Id = 'InvalidSketch'; Call = { $query | Measure-SignFullSimilarity -Matrix $matrix -Sketch 'sketches.csv' } }
        @{ Id = 'UnsupportedEstimator'; Call = { $signs | Measure-SignFullSimilarity -Matrix $matrix -Sketch $signs -Estimator Mismatch } }
        @{ Id = 'UnsupportedEstimator'; Call = { $query | ConvertTo-SignSketch -Matrix $matrix -Coding TwoBit | Measure-SignFullSimilarity -Matrix $matrix -Sketch $signs } }
        @{ Id = 'SketchMismatch'; Call = { $query | Measure-SignFullSimilarity -Matrix $matrix -Sketch ($signs + ($query | ConvertTo-SignSketch -Matrix $matrix -Bits 2)) } }
    ) {
        $Call | Should -Throw -ErrorId "$Id,*"
    }
}
