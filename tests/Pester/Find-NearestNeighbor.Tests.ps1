BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $data = Join-Path $Root 'examples/data'
    $vectors = @{ Path = "$data/queries.csv"; Property = 'Embedding' }
    $matrix = New-ProjectionMatrix -ProjectionCount 128 -Seed 3
    $sketches = ConvertTo-SignSketch "$data/embeddings.csv" -Property Embedding -Matrix $matrix -KeepProperty Topic

    function Format-Result { process { '{0} {1} {2:R} {3:R} {4:R} {5}' -f $_.QueryId, $_.MatchId, $_.RawEstimate, $_.Lower, $_.Upper, $_.Estimator } }

    # The best of every pair's estimates. Pairs come in the order of the sketches, which a stable sort keeps for ties.
    function Select-Best([int] $Top) {
        $input | Group-Object QueryId | Sort-Object { [int] $_.Name.Substring(1) } |
            ForEach-Object { $_.Group | Sort-Object RawEstimate -Descending -Stable | Select-Object -First $Top }
    }
}

Describe 'Find-NearestNeighbor against sketches' {
    It 'ranks as Measure-SignFullSimilarity scores, for <Name>' -ForEach @(
        @{ Name = 'signs'; Coding = @{}; Search = @{} }
        @{ Name = 'signs with ties'; Coding = @{}; Search = @{ Estimator = 'SignSign'; Confidence = 0.8 } }
        @{ Name = 'signs by likelihood'; Coding = @{}; Search = @{ Estimator = 'Mle' } }
        @{ Name = 'Full'; Coding = @{ Coding = 'Full' }; Search = @{} }
        @{ Name = 'LloydMax'; Coding = @{ Coding = 'LloydMax'; Bits = 3 }; Search = @{ Estimator = 'Normalized'; Biased = $true } }
        @{ Name = 'Uniform'; Coding = @{ Coding = 'Uniform'; BinWidth = 1 }; Search = @{} }
        @{ Name = 'UniformOffset'; Coding = @{ Coding = 'UniformOffset'; BinWidth = 2 }; Search = @{} }
        @{ Name = 'TwoBit'; Coding = @{ Coding = 'TwoBit' }; Search = @{} }
    ) {
        $stored = Import-Csv "$data/embeddings.csv" | Select-Object -First 60 | ConvertTo-SignSketch -Property Embedding -Matrix $matrix @Coding
        $rows = Import-Csv "$data/queries.csv" | Select-Object Id, Embedding -First 3
        foreach ($queries in $rows, ($rows | ConvertTo-SignSketch -Matrix $matrix @Coding)) {
            $expected = $queries | Measure-SignFullSimilarity -Matrix $matrix -Sketch $stored @Search | Select-Best 4 | Format-Result
            $found = $queries | Find-NearestNeighbor -Matrix $matrix -Sketch $stored -Top 4 @Search
            $found | Format-Result | Should -Be $expected
            $found.ForEach('Rank') | Should -Be ((1..4) * 3)
        }
    }

    It 'gives ten by default, all that meet a threshold, and both limits together' {
        $query = Import-Csv "$data/queries.csv" | Select-Object Id, Embedding -First 1
        $all = $query | Find-NearestNeighbor -Matrix $matrix -Sketch $sketches -Top 100000
        $all.Count | Should -Be $sketches.Count
        $threshold = $all[14].Similarity

        ($query | Find-NearestNeighbor -Matrix $matrix -Sketch $sketches).MatchId | Should -Be $all[0..9].MatchId
        ($query | Find-NearestNeighbor -Matrix $matrix -Sketch $sketches -Threshold $threshold).MatchId | Should -Be $all[0..14].MatchId
        ($query | Find-NearestNeighbor -Matrix $matrix -Sketch $sketches -Threshold $threshold -Top 2).MatchId | Should -Be $all[0..1].MatchId
        ($query | Find-NearestNeighbor -Matrix $matrix -Sketch $sketches -Threshold $threshold -Top 2 -Recall 0.999).MatchId | Should -Be $all[0..1].MatchId
    }

    It 'orders ties as the sketches were given, and matches nothing blank' {
        $stored = 'red fox', '', 'Red Fox', 'grey owl', 'RED FOX' | ConvertTo-SignSketch -Matrix $matrix
        $found = '', 'red fox' | Find-NearestNeighbor -Matrix $matrix -Sketch $stored
        $found.MatchId | Should -Be '1', '3', '5', '4'
        $found.QueryId | Should -Be '2', '2', '2', '2'
        'red fox' | Find-NearestNeighbor -Matrix $matrix -Sketch @() | Should -BeNullOrEmpty
    }

    It 'gives back kept columns, after a round trip too, and renames one that clashes' {
        $stored = [pscustomobject]@{ Name = 'red fox'; Rank = 'captain'; Den = 'north' } |
            ConvertTo-SignSketch -Matrix $matrix -Property Name -KeepProperty Rank, Den | ConvertTo-Csv | ConvertFrom-Csv
        $found = 'red fox' | Find-NearestNeighbor -Matrix $matrix -Sketch $stored -WarningVariable warned -WarningAction SilentlyContinue
        $found.Rank, $found.InputRank, $found.Den | Should -Be 1, 'captain', 'north'
        $warned.Count | Should -Be 1
        $found | Out-String -Width 100 | Should -Match 'captain \| north'
    }

    It 'classifies the sample queries in the k-NN example' {
        $labels = & "$Root/examples/Get-NearestLabel.ps1" @vectors -LabelledPath "$data/embeddings.csv" -LabelProperty Topic
        $labels | ForEach-Object { "$($_.Id) $($_.Label)" } | Sort-Object | Should -Be (Import-Csv $vectors.Path | ForEach-Object { "$($_.Id) $($_.Topic)" } | Sort-Object)
    }
}

Describe 'Find-NearestNeighbor against a store' {
    BeforeAll {
        $store = Join-Path $TestDrive 'parts.signfull'
        $parts = Import-Csv "$data/supplier.csv"
        $fitted = $parts | New-ProjectionMatrix -IdProperty Sku -Property Title
        $parts | Add-SketchRecord -Store $store -Matrix $fitted -IdProperty Sku -Property Title -KeepProperty Maker
    }

    It 'needs only the store, gives what its sketches would, and leaves it unchanged' {
        $hash = (Get-FileHash $store).Hash
        $stored = $parts | ConvertTo-SignSketch -Matrix $fitted -IdProperty Sku
        foreach ($queries in $parts[3..5], $stored[3..5]) {
            $found = $queries | Find-NearestNeighbor -Store $store -Top 3
            $found | Format-Result | Should -Be ($queries | Find-NearestNeighbor -Matrix $fitted -Sketch $stored -IdProperty Sku -Top 3 | Format-Result)
            $found.Where({ $_.Rank -eq 1 }).Maker | Should -Be $parts[3..5].Maker
        }
        (Get-FileHash $store).Hash | Should -Be $hash
    }

    It 'refuses another matrix, its sketches, and a store that is not there' {
        { 'drill' | Find-NearestNeighbor -Store $store -Matrix $matrix } | Should -Throw -ErrorId 'StoreMismatch,*'
        { 'drill' | ConvertTo-SignSketch -Matrix $matrix | Find-NearestNeighbor -Store $store } | Should -Throw -ErrorId 'SketchMismatch,*'
        { 'drill' | Find-NearestNeighbor -Store "$store.none" } | Should -Throw -ErrorId 'FileNotFound,*'
        "$store.none" | Should -Not -Exist
    }
}

Describe 'Find-NearestNeighbor against reference rows' {
    It 'gives the exact top by cosine, with -Recall <_>' -ForEach 0.999, 1 {
        function Get-Unit([string] $Text) {
            [double[]] $vector = $Text | ConvertFrom-Json
            $norm = [Math]::Sqrt(($vector.ForEach({ $_ * $_ }) | Measure-Object -Sum).Sum)
            , $vector.ForEach({ $_ / $norm })
        }
        $query = (Import-Csv $vectors.Path)[0]
        $unit = Get-Unit $query.Embedding
        $expected = Import-Csv "$data/embeddings.csv" | ForEach-Object {
            $other, $dot = (Get-Unit $_.Embedding), 0.0
            for ($i = 0; $i -lt $unit.Count; $i++) { $dot += $unit[$i] * $other[$i] }
            [pscustomobject]@{ Id = $_.Id; Cosine = $dot }
        } | Sort-Object Cosine -Descending -Top 10

        $found = $query | Find-NearestNeighbor -Property Embedding -ReferencePath "$data/embeddings.csv" -Recall $_

        $found.MatchId | Should -Be $expected.Id
        [Math]::Abs($found[9].Similarity - $expected[9].Cosine) | Should -BeLessThan 1e-6
        $found[9].StandardError, $found[9].Lower, $found[9].Upper, $found[9].Estimator | Should -Be 0, $found[9].Similarity, $found[9].Similarity, 'Exact'
    }

    It 'joins columns of other names and carries both rows, by path as from objects' {
        $join = @{ IdProperty = 'Sku'; Property = 'Title', 'Maker'; ReferenceProperty = 'Name', 'Brand'; Top = 1; KeepProperty = 'Pri*' }
        $supplier, $catalog = (Import-Csv "$data/supplier.csv"), (Import-Csv "$data/catalog.csv")

        $byPath = Find-NearestNeighbor "$data/supplier.csv" -ReferencePath "$data/catalog.csv" @join
        $piped = $supplier | Find-NearestNeighbor -Reference $catalog @join

        $piped | Format-Result | Should -Be ($byPath | Format-Result)
        $byPath.QueryId | Should -Be $supplier.Sku
        $byPath.QueryRow.Title | Should -Be $supplier.Title
        $byPath.MatchRow.Id | Should -Be $byPath.MatchId
        $byPath.Price | Should -Be $byPath.MatchRow.Price
        $byPath[0].MatchRow.Name | Should -BeLike '*DC-598*'
        [object]::ReferenceEquals($piped[0].QueryRow, $supplier[0]) | Should -BeTrue
        ($byPath[0] | ConvertTo-Json | ConvertFrom-Json).MatchRow.Brand | Should -Be 'Veloce'
        $byPath[0] | Out-String -Width 100 | Should -Match 'S-7001 .*Air Purifier.* Veloce'
    }

    It 'pairs listed columns in order, even where the names say otherwise' {
        $reference = @{ Code = 'same'; First = 'Alexander'; Last = 'Whitmore' }, @{ Code = 'swapped'; First = 'Whitmore'; Last = 'Alexander' }
        $found = @{ First = 'Alexander'; Last = 'Whitmore' } |
            Find-NearestNeighbor -Property First, Last -Reference $reference -ReferenceProperty Last, First -ReferenceIdProperty Code -Weight @{ Last = 5 } -Top 1
        $found.MatchId, $found.Similarity | Should -Be 'swapped', 1
    }

    It 'takes strings and arrays, never pads, and matches nothing blank' {
        $found = 'Jon Smith', '' | Find-NearestNeighbor -Reference 'Mary Jones', '', 'John Smith'
        $found.MatchRow | Should -Be 'John Smith', 'Mary Jones'
        ((1, 0), (0, 0) | Find-NearestNeighbor -Reference (-1, 0), (3, 4), (0, 0)).Similarity.ForEach({ [Math]::Round($_, 6) }) | Should -Be 0.6, -1
        (, (3, 4) | Find-NearestNeighbor -Reference 6, 8).Similarity | Should -Be 1
        'Jon' | Find-NearestNeighbor -Reference @() -WarningVariable warned -WarningAction SilentlyContinue | Should -BeNullOrEmpty
        $warned.Count | Should -Be 1
    }

    It 'applies -Property to the side that has columns' {
        $row = Import-Csv "$data/embeddings.csv" | Select-Object -First 1
        (, ($row.Embedding | ConvertFrom-Json) | Find-NearestNeighbor -ReferencePath "$data/embeddings.csv" -Property Embedding -Top 1).MatchId | Should -Be $row.Id
        (@{ Title = 'red kettle'; Maker = 'Drill' } | Find-NearestNeighbor -Reference 'drill', 'kettle' -Property Title -Top 1).MatchId | Should -Be 2
    }

    It 'pairs -ReferenceProperty with as many columns of the queries' {
        $found = @{ Title = 'Norvik Cordless Drill BT-147' } | Find-NearestNeighbor -ReferencePath "$data/catalog.csv" -ReferenceProperty Name -Top 1 -WarningVariable warned 3>$null
        $found.MatchId | Should -Be 'K101'
        $warned | Should -HaveCount 1
    }

    It 'warns of a file name given as a row' {
        $null = 'drill' | Find-NearestNeighbor -Reference "$data/catalog.csv" -WarningVariable warned -WarningAction SilentlyContinue
        "$warned" | Should -BeLike '*-ReferencePath*'
    }

    It 'says which of several files a query and a match came from' {
        'Name', 'red fox' | Set-Content "$TestDrive/a.csv"
        'Name', 'grey owl' | Set-Content "$TestDrive/b.csv"
        $found = Find-NearestNeighbor "$TestDrive/?.csv" -ReferencePath "$TestDrive/b.csv", "$TestDrive/a.csv" -Top 1
        $found.SourceFile | Split-Path -Leaf | Should -Be 'a.csv', 'b.csv'
        $found.MatchRow.SourceFile | Should -Be $found.SourceFile
    }

    It 'reports a bad query and answers the others' {
        $found = (1, 0), (1, [double]::NaN), (0, 1) | Find-NearestNeighbor -Reference (2, 0), (0, 2) -Top 1 -ErrorVariable failed -ErrorAction SilentlyContinue
        $found.ForEach({ "$($_.QueryId)-$($_.MatchId)" }) | Should -Be '1-1', '3-2'
        $failed.Count | Should -Be 1
    }
}

Describe 'Find-NearestNeighbor with -GroupBy and -ExcludeSelf' {
    BeforeAll {
        $rows = Import-Csv "$data/embeddings.csv"
        $vector = @{ Property = 'Embedding' }
        $rows | Add-SketchRecord -Store "$TestDrive/kept.signfull" -Matrix $matrix @vector -KeepProperty Topic
        $byTopic = @{ Store = "$TestDrive/grouped.signfull"; Matrix = $matrix; GroupBy = 'Topic' }
        $null = $rows | Find-NearDuplicate @byTopic @vector -Threshold 0.99 6>$null
        $sources = @{
            'reference rows' = @{ Reference = $rows }
            sketches = @{ Sketch = $sketches; Matrix = $matrix }
            'a store that kept the column' = @{ Store = "$TestDrive/kept.signfull" }
            'a store with those groups' = @{ Store = "$TestDrive/grouped.signfull" }
        }
    }

    It 'gives the best of the same group, less the query, in <_>' -ForEach @(
        'reference rows', 'sketches', 'a store that kept the column', 'a store with those groups'
    ) {
        $source = $sources[$_] + $vector
        $otherTopic = $rows.Topic -ne $rows[7].Topic | Select-Object -First 1
        $query = $rows[7] | Select-Object Id, Embedding, @{ Name = 'Topic'; Expression = { $otherTopic } }
        $all = ($query | Find-NearestNeighbor @source -Top 1000).MatchId
        $group = $rows.Where({ $_.Topic -eq $query.Topic }).Id

        ($query | Find-NearestNeighbor @source -Top 3 -GroupBy topic).MatchId |
            Should -Be $all.Where({ $_ -in $group })[0..2]
        $all[0] | Should -Be $query.Id
        ($query | Find-NearestNeighbor @source -Top 3 -ExcludeSelf).MatchId | Should -Be $all[1..3]
        $query.Topic = 'no such topic'
        $query | Find-NearestNeighbor @source -GroupBy Topic | Should -BeNullOrEmpty
    }

    It 'keeps an equal row that is not the query' {
        $found = 'red fox', 'red fox', 'grey owl' |
            Find-NearestNeighbor -Reference 'red fox', 'red fox', 'grey owl' -ExcludeSelf -Top 1
        $found.MatchId | Should -Be 2, 1, 1
    }

    It 'knows a row by its object where ids are row numbers' {
        $people = 'Name', 'Ann Lee', 'Bob Ray', 'Bob Rey' | ConvertFrom-Csv
        ($people[2] | Find-NearestNeighbor -Reference $people -ExcludeSelf).MatchId | Should -Be 2, 1
    }

    It 'leaves out every row of a repeated id, but does not take blank ids for one' {
        $people = 'Id,Name', 'a,Ann Lee', 'a,Ann Lea', 'a,Ann Li', ',Anne Lee', ',Anne Leigh' | ConvertFrom-Csv
        $found = $people | Find-NearestNeighbor -Reference $people -IdProperty Id -ExcludeSelf -Top 4 3>$null
        $found.Where({ $_.QueryRow.Name -eq 'Ann Lee' }).MatchRow.Name | Should -Be 'Anne Lee', 'Anne Leigh'
        $found.Where({ $_.QueryRow.Name -eq 'Anne Lee' }).MatchRow.Name | Sort-Object |
            Should -Be 'Ann Lea', 'Ann Lee', 'Ann Li', 'Anne Leigh'
    }

    It 'refuses a column that one side lacks, and queries that are sketches' {
        { $rows | Find-NearestNeighbor @vector -Reference ($rows | Select-Object Embedding) -GroupBy Topic } |
            Should -Throw -ErrorId 'ColumnNotFound,*'
        { $rows | Select-Object Embedding | Find-NearestNeighbor @vector -Reference $rows -GroupBy Topic } |
            Should -Throw -ErrorId 'ColumnNotFound,*'
        { $rows | Find-NearestNeighbor @vector -Sketch $sketches -Matrix $matrix -GroupBy Id } |
            Should -Throw -ErrorId 'ColumnNotFound,*'
        { $sketches | Find-NearestNeighbor -Sketch $sketches -Matrix $matrix -GroupBy Topic } |
            Should -Throw -ErrorId 'ConflictingParameters,*'
    }
}

Describe 'Find-NearestNeighbor called wrongly' {
    It 'refuses <Name>' -ForEach @(
        @{ Name = 'nothing to search'; Id = 'MissingParameter'; Call = { 'a' | Find-NearestNeighbor } }
        @{ Name = 'no queries'; Id = 'MissingParameter'; Call = { Find-NearestNeighbor -Reference 'a' } }
        @{ Name = 'two sources'; Id = 'ConflictingParameters'; Call = { 'a' | Find-NearestNeighbor -Reference 'a' -Store 'b' } }
        @{ Name = 'sketches without their matrix'; Id = 'MissingParameter'; Call = { 'a' | Find-NearestNeighbor -Sketch $sketches } }
        @{ Name = 'sketches of another matrix'; Id = 'SketchMismatch'; Call = { 'a' | Find-NearestNeighbor -Sketch $sketches -Matrix (New-ProjectionMatrix) } }
        @{ Name = 'sketches as the reference'; Id = 'ConflictingParameters'; Call = { 'a' | Find-NearestNeighbor -Reference $sketches } }
        @{ Name = 'sketches against a reference'; Id = 'ConflictingParameters'; Call = { $sketches | Find-NearestNeighbor -Reference 'a' } }
        @{ Name = 'weights for sketches'; Id = 'ConflictingParameters'; Call = { 'a' | Find-NearestNeighbor -Sketch $sketches -Matrix $matrix -Weight @{ a = 1 } } }
        @{ Name = 'a percentage'; Id = 'ValueOutOfRange'; Call = { 'a' | Find-NearestNeighbor -Reference 'a' -Threshold 85 } }
        @{ Name = 'a missing file'; Id = 'FileNotFound'; Call = { 'a' | Find-NearestNeighbor -ReferencePath "$TestDrive/none.csv" } }
        @{ Name = 'a missing column'; Id = 'ColumnNotFound'; Call = { 'a' | Find-NearestNeighbor -ReferencePath "$data/catalog.csv" -ReferenceProperty Title } }
        @{ Name = 'columns that do not line up'; Id = 'ColumnMismatch'; Call = { Find-NearestNeighbor "$data/supplier.csv" -ReferencePath "$data/catalog.csv" } }
    ) {
        $Call | Should -Throw -ErrorId "$Id,*"
    }

    It 'blames the parameter that named a missing id column' {
        { 'a' | Find-NearestNeighbor -ReferencePath "$data/catalog.csv" -ReferenceIdProperty Sku } | Should -Throw '*-ReferenceIdProperty*'
    }
}
