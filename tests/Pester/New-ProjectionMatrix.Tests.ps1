BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $customers = "$Root/examples/data/customers.csv"
    $embeddings = @{ Path = "$Root/examples/data/embeddings.csv"; Property = 'Embedding' }
}

Describe 'New-ProjectionMatrix' {
    It 'defaults to the same Gaussian matrix of 256 projections' {
        $matrix = New-ProjectionMatrix
        $matrix.Kind, $matrix.ProjectionCount, $matrix.Seed, $matrix.RowKind | Should -Be 'Gaussian', 256, 1, 'Any'
        $matrix.Fingerprint | Should -BeExactly (New-ProjectionMatrix -Kind gaussian -ProjectionCount 256 -Seed 1).Fingerprint
    }

    It 'gives each setting a fingerprint of its own' {
        $settings = @{}, @{ Seed = -2 }, @{ ProjectionCount = 255 }, @{ Dimension = 8 }, @{ Dimension = 8; Kind = 'Orthogonal' },
            @{ Path = $customers }, @{ Path = $customers; Weight = @{ Name = 2 } }, $embeddings, ($embeddings + @{ Standardize = $true })
        $settings | ForEach-Object { (New-ProjectionMatrix @_).Fingerprint } | Select-Object -Unique | Should -HaveCount $settings.Count
    }

    It 'fits the same matrix by path and from the pipeline' {
        $matrix = New-ProjectionMatrix $customers -Property Name, City -Weight @{ name = '2.5' }
        $matrix.Columns | Should -Be 'Name', 'City'
        $matrix.FittedRowCount | Should -BeGreaterThan 200
        (Import-Csv $customers | New-ProjectionMatrix -Property Name, City -Weight @{ Name = 2.5 }).Fingerprint | Should -BeExactly $matrix.Fingerprint
    }

    It 'takes the projection count of the first plan, also after CliXml' {
        $plans = Get-SketchPlan -Similarity 0.9 -Margin 0.02
        ($plans | New-ProjectionMatrix -WarningVariable warnings -WarningAction SilentlyContinue).ProjectionCount | Should -Be $plans[0].ProjectionCount
        $warnings | Should -HaveCount 1
        ($plans[-1] | ConvertTo-CliXml | ConvertFrom-CliXml | New-ProjectionMatrix).ProjectionCount | Should -Be $plans[-1].ProjectionCount
        { $plans | New-ProjectionMatrix -ProjectionCount 64 } | Should -Throw -ErrorId 'ConflictingParameters,*'
    }

    It 'warns when there are no rows to fit on' {
        $matrix = @() | New-ProjectionMatrix -WarningVariable warnings -WarningAction SilentlyContinue
        $warnings | Should -HaveCount 1
        $matrix.Fingerprint | Should -Be (New-ProjectionMatrix).Fingerprint
    }

    It 'shows its settings, and not its recipe, in 100 columns' {
        $matrix = New-ProjectionMatrix $customers -Seed ([long]::MinValue)
        foreach ($view in ($matrix | Out-String -Width 100), ($matrix | Format-List | Out-String -Width 100)) {
            $view | Should -Match $matrix.Fingerprint
            $view.Length | Should -BeLessThan 800
        }
    }

    It 'refuses <Case> with <Id>' -ForEach @(
        @{ Case = 'no projections'; Id = 'ValueOutOfRange'; Call = { New-ProjectionMatrix -ProjectionCount 0 } }
        @{ Case = 'too many projections'; Id = 'LimitExceeded'; Call = { New-ProjectionMatrix -ProjectionCount 65537 } }
        @{ Case = 'more projections than 32 bits hold'; Id = 'LimitExceeded'; Call = { New-ProjectionMatrix -ProjectionCount 1e10 } }
        @{ Case = 'too many to train'; Id = 'LimitExceeded'; Call = { New-ProjectionMatrix @embeddings -Kind Trained -ProjectionCount 4097 } }
        @{ Case = 'Orthogonal with no dimension'; Id = 'MissingParameter'; Call = { New-ProjectionMatrix -Kind Orthogonal } }
        @{ Case = 'Trained with no rows'; Id = 'MissingParameter'; Call = { New-ProjectionMatrix -Kind Trained -Dimension 8 } }
        @{ Case = '-Weight with no rows'; Id = 'MissingParameter'; Call = { New-ProjectionMatrix -Weight @{ Name = 2 } } }
        @{ Case = '-Standardize with no rows'; Id = 'MissingParameter'; Call = { New-ProjectionMatrix -Standardize } }
        @{ Case = 'a weight with a decimal comma'; Id = 'InvalidWeight'; Call = { New-ProjectionMatrix $customers -Weight @{ Name = '2,5' } } }
        @{ Case = 'a weight of $null'; Id = 'InvalidWeight'; Call = { New-ProjectionMatrix $customers -Weight @{ Name = $null } } }
        @{ Case = 'Trained on text'; Id = 'CannotTrain'; Call = { New-ProjectionMatrix $customers -Kind Trained } }
        @{ Case = 'Trained on three rows'; Id = 'CannotTrain'; Call = { (1, 2), (3, -4), (-5, 6) | New-ProjectionMatrix -Kind Trained } }
        @{ Case = 'too few bytes'; Id = 'ValueOutOfRange'; Call = { New-ProjectionMatrix @embeddings -ByteCount 3 } }
        @{ Case = 'too many bytes'; Id = 'LimitExceeded'; Call = { New-ProjectionMatrix @embeddings -ByteCount 513 } }
        @{ Case = 'bytes and projections'; Id = 'ConflictingParameters'
            Call = { New-ProjectionMatrix @embeddings -ByteCount 16 -ProjectionCount 64 } }
        @{ Case = 'bytes for Gaussian'; Id = 'ConflictingParameters'
            Call = { New-ProjectionMatrix @embeddings -ByteCount 16 -Kind Gaussian } }
    ) {
        $Call | Should -Throw -ErrorId "$Id,*"
    }
}

Describe 'Each kind of matrix' {
    BeforeAll {
        $trained = New-ProjectionMatrix @embeddings -Kind Trained
        $trainedSketches = ConvertTo-SignSketch @embeddings -Matrix $trained
    }

    # Theory gives Gaussian an error of 0.08 on unrelated rows; one matrix on a few rows strays from that.
    It '<Kind> estimates the cosines of the original rows in <Bytes> bytes' -ForEach @(
        @{ Kind = 'Gaussian'; Bytes = 32; MostError = 0.11 }
        @{ Kind = 'Orthogonal'; Bytes = 32; MostError = 0.06 }
        @{ Kind = 'Trained'; Bytes = 40; MostError = 0.04 }
    ) {
        $matrix = New-ProjectionMatrix @embeddings -Kind $Kind
        $rows = Import-Csv $embeddings.Path | Select-Object -First 20
        $sketches = $rows | ConvertTo-SignSketch -Property Embedding -Matrix $matrix
        $sketches[0].ByteCount | Should -Be $Bytes
        $vectors = @{}
        $rows | ForEach-Object { $vectors[$_.Id] = [double[]] ($_.Embedding | ConvertFrom-Json) }
        function Get-Dot([double[]] $Left, [double[]] $Right) {
            $sum = 0.0
            foreach ($i in 0..($Left.Count - 1)) { $sum += $Left[$i] * $Right[$i] }
            $sum
        }
        $squares = $rows[0..7] | Measure-SignFullSimilarity -Property Embedding -Matrix $matrix -Sketch $sketches | ForEach-Object {
            $left, $right = $vectors[$_.QueryId], $vectors[$_.MatchId]
            [Math]::Pow($_.Similarity - (Get-Dot $left $right) / [Math]::Sqrt((Get-Dot $left $left) * (Get-Dot $right $right)), 2)
        }
        [Math]::Sqrt(($squares | Measure-Object -Average).Average) | Should -BeLessThan $MostError
    }

    It 'Orthogonal warns that text gains nothing, and gives the Gaussian signs' {
        $matrix = New-ProjectionMatrix $customers -Kind Orthogonal -WarningVariable warnings -WarningAction SilentlyContinue
        $warnings | Should -HaveCount 1
        (ConvertTo-SignSketch $customers -Matrix $matrix)[0].Code | Should -BeExactly (ConvertTo-SignSketch $customers -Matrix (New-ProjectionMatrix $customers))[0].Code
    }

    It 'Trained refuses other codings, other estimators and sketches as queries' {
        { ConvertTo-SignSketch @embeddings -Matrix $trained -Coding LloydMax } | Should -Throw -ErrorId 'ConflictingParameters,*'
        { Measure-SignFullSimilarity @embeddings -Matrix $trained -Sketch $trainedSketches -Estimator Mle } | Should -Throw -ErrorId 'UnsupportedEstimator,*'
        { $trainedSketches | Measure-SignFullSimilarity -Matrix $trained -Sketch $trainedSketches } | Should -Throw -ErrorId 'UnsupportedEstimator,*'
    }

    It '-ByteCount gives sketches of that size, which find more true neighbours than signs do' {
        $queries = @{ Path = Join-Path $Root 'examples/data/queries.csv'; Property = 'Embedding' }
        function Format-Pair { process { "$($_.QueryId) $($_.MatchId)" } }
        $truth = Find-NearestNeighbor @queries -ReferencePath $embeddings.Path | Format-Pair
        $levels, $signs = @{ ByteCount = 12 }, @{ ProjectionCount = 32 } | ForEach-Object {
            $matrix = New-ProjectionMatrix @embeddings -Kind Trained @_
            $sketches = ConvertTo-SignSketch @embeddings -Matrix $matrix | ConvertTo-Json | ConvertFrom-Json
            $sketches.ByteCount | Select-Object -Unique | Should -Be 12
            (Find-NearestNeighbor @queries -Matrix $matrix -Sketch $sketches | Format-Pair).Where({ $_ -in $truth }).Count
        }
        $levels | Should -BeGreaterThan $signs
    }

    It '<_> finds a repeated row in a file and in a store' -ForEach 'Orthogonal', 'Trained', 'ByteCount' {
        $kind = $_ -eq 'ByteCount' ? @{ ByteCount = 16 } : @{ Kind = $_ }
        $matrix = New-ProjectionMatrix @embeddings @kind
        $rows = Import-Csv $embeddings.Path | Select-Object -First 30
        $repeat = [pscustomobject] @{ Id = 'again'; Topic = ''; Embedding = $rows[4].Embedding }
        $options = @{ Property = 'Embedding'; Matrix = $matrix; Threshold = 0.999; Return = 'Duplicates' }
        ($rows + $repeat | Find-NearDuplicate @options).KeeperId | Should -Be $rows[4].Id
        $rows | Find-NearDuplicate @options -Store "$TestDrive/$_.signfull" | Should -BeNullOrEmpty
        ($repeat | Find-NearDuplicate -Property Embedding -Store "$TestDrive/$_.signfull" -Return Duplicates).KeeperId | Should -Be $rows[4].Id
    }
}
