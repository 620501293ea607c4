BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $labelled = Join-Path $Root 'examples/data/labelled.csv'
    $embeddings = Join-Path $Root 'examples/data/embeddings.csv'
    $text = @{ LiteralPath = $labelled; ExcludeProperty = 'Person' }

    function Get-PairCount([string[]] $Labels) { ($Labels | Group-Object -NoElement | Measure-Object { $_.Count * ($_.Count - 1) / 2 } -Sum).Sum }
}

Describe 'Measure-SketchAccuracy' {
    It 'measures every combination, with sign-sign beside each size' {
        $results = Measure-SketchAccuracy @text -ProjectionCount 64, 256 -Coding Sign, LloydMax -Bits 2, 4 -Estimator Linear, Normalized -SampleSize 50
        $results | Should -HaveCount 14
        $results.Where({ $_.IsSignSign }).ProjectionCount | Should -Be 64, 256
        $results.ForEach({ $_.ByteCount - $_.ProjectionCount * $_.Bits / 8 }) | Should -BeIn 0
        $results.SampleSize | Should -BeIn 50
    }

    It 'shows sketches a line each after the table of groupings' {
        $shown = Measure-SketchAccuracy $labelled -TruthProperty Person -ProjectionCount 64 -SampleSize 50 | Out-String -Width 100 -Stream
        $shown -match 'Rmse' | Should -HaveCount 2
        $shown -match '^Sign.* 8 bytes' | Should -HaveCount 2
    }

    It 'finds the error that theory predicts, and less of it than with sign-sign' {
        $signSign, $signFull = Measure-SketchAccuracy @text -ProjectionCount 256
        foreach ($result in $signSign, $signFull) {
            [Math]::Abs($result.Rmse / $result.PredictedRmse - 1) | Should -BeLessThan 0.15
            [Math]::Abs($result.Coverage - 0.95) | Should -BeLessThan 0.04
        }
        $signFull.Estimator | Should -Be MismatchNormalized
        $signFull.RatioToSignSign | Should -BeLessThan 0.8
    }

    It 'counts the pairs that the building blocks give' {
        $matrix = New-ProjectionMatrix @text -ProjectionCount 64 -Seed 5
        $sketches = ConvertTo-SignSketch @text -Matrix $matrix
        $estimated = (Measure-SignFullSimilarity @text -Matrix $matrix -Sketch $sketches -Threshold 0.5).Where({ $_.QueryId -ne $_.MatchId }).ForEach({ "$($_.QueryId) $($_.MatchId)" })
        $exact = Find-NearDuplicate @text -Threshold 0.5 -Exhaustive -Return Pairs | ForEach-Object { "$($_.QueryId) $($_.MatchId)", "$($_.MatchId) $($_.QueryId)" }
        $right = $estimated.Where({ $_ -in $exact }).Count

        $result = (Measure-SketchAccuracy @text -ProjectionCount 64 -Seed 5 -Threshold 0.5)[1]
        $result.TruePairCount | Should -Be $exact.Count
        $result.Precision | Should -Be ($right / $estimated.Count)
        $result.Recall | Should -Be ($right / $exact.Count)
    }

    It 'gives the same figures from the pipeline, and with a report' {
        $expected = Measure-SketchAccuracy @text -ProjectionCount 64 -SampleSize 100 | ConvertTo-Csv
        Import-Csv $labelled | Measure-SketchAccuracy -ExcludeProperty Person -ProjectionCount 64 -SampleSize 100 -ReportPath "$TestDrive/same.html" | ConvertTo-Csv | Should -Be $expected
        "$TestDrive/same.html" | Should -FileContentMatch 'Error against bytes'
        "$TestDrive/same.html" | Should -FileContentMatch 'class="card advice".*64 projections'
    }

    It 'measures vectors with every kind of matrix' {
        $results = Measure-SketchAccuracy $embeddings -Property Embedding -ProjectionCount 32 -Kind Gaussian, Orthogonal, Trained -Threshold 0.8 -Top 3
        $results.Kind | Should -Be Gaussian, Gaussian, Orthogonal, Trained
        $results[3].Rmse | Should -BeLessThan $results[1].Rmse
    }

    It 'leaves out a combination that does not exist, and stops if none does' {
        $results = Measure-SketchAccuracy @text -ProjectionCount 64 -Coding Sign, TwoBit -Estimator Mismatch, SignSign -WarningVariable warnings -WarningAction SilentlyContinue
        $results.Method | Should -Be 'Sign-sign', 'Sign Mismatch', 'TwoBit(0.75) Collision'
        $warnings | Should -HaveCount 1
        { Measure-SketchAccuracy @text -Coding TwoBit -Estimator Mismatch } | Should -Throw -ErrorId 'UnsupportedEstimator,*'
    }

    It 'gives no recall where no pair meets the threshold' {
        $results = 'apple pie', 'zebra crossing', '' | Measure-SketchAccuracy -ProjectionCount 256 -ReportPath "$TestDrive/none.html" -WarningVariable warnings -WarningAction SilentlyContinue
        $results[1].Recall | Should -BeNullOrEmpty
        $results[1].RowCount, $results[1].Top | Should -Be 2, 1
        $warnings | Should -HaveCount 1
        "$TestDrive/none.html" | Should -Not -FileContentMatchExactly 'NaN|Infinity'
    }

    It 'refuses <Name>' -ForEach @(
        @{ Name = 'a percentage'; Id = 'ValueOutOfRange'; Options = @{ Threshold = 85 } }
        @{ Name = 'no projections'; Id = 'ValueOutOfRange'; Options = @{ ProjectionCount = 0 } }
        @{ Name = 'a width for signs'; Id = 'ConflictingParameters'; Options = @{ BinWidth = 1 } }
        @{ Name = '-Keep with nothing to group'; Id = 'ConflictingParameters'; Options = @{ Keep = 'First' } }
        @{ Name = 'a threshold by fields'; Id = 'ConflictingParameters'
            Options = @{ TruthProperty = 'Person'; MatchBy = 'Fields'; Threshold = 0.7 } }
        @{ Name = 'a missing truth column'; Id = 'ColumnNotFound'; Options = @{ TruthProperty = 'Entity' } }
    ) {
        { Measure-SketchAccuracy $labelled @Options } | Should -Throw -ErrorId "$Id,*"
    }

    It 'needs two rows, and gives nothing for none' {
        { 'alone' | Measure-SketchAccuracy } | Should -Throw -ErrorId 'TooFewRows,*'
        @() | Measure-SketchAccuracy -WarningAction Ignore | Should -BeNullOrEmpty
    }

    It 'honours -WhatIf and -NoClobber for the report' {
        Measure-SketchAccuracy @text -ProjectionCount 64 -ReportPath "$TestDrive/report.html" -WhatIf | Should -HaveCount 2
        "$TestDrive/report.html" | Should -Not -Exist
        Set-Content "$TestDrive/report.html" old
        { Measure-SketchAccuracy @text -ReportPath "$TestDrive/report.html" -NoClobber } | Should -Throw -ErrorId 'FileExists,*'
    }

    Context 'with -TruthProperty' {
        It 'scores the groups that Find-NearDuplicate makes with -Keep <_>' -ForEach Typical, First {
            $results = Measure-SketchAccuracy $labelled -TruthProperty Person -Property Name, City -Keep $_ -Threshold 0.9, 0.5
            $results.Threshold | Should -Be 0.5, 0.9
            foreach ($result in $results) {
                $rows = Find-NearDuplicate $labelled -Property Name, City -Keep $_ -Threshold $result.Threshold -Return All
                $found, $expected = (Get-PairCount $rows.KeeperId), (Get-PairCount $rows.Person)
                $right = Get-PairCount $rows.ForEach({ "$($_.KeeperId) $($_.Person)" })
                $result.Precision, $result.Recall, $result.F1 | Should -Be ($right / $found), ($right / $expected), (2 * $right / ($found + $expected))
                $result.DuplicateCount | Should -Be $rows.Where({ $_.IsDuplicate }).Count
            }
        }

        It 'sweeps the thresholds, and points out the default and the best' {
            $results = Measure-SketchAccuracy $labelled -TruthProperty Person -Threshold 0.777
            $null = Find-NearDuplicate @text -InformationVariable chosen
            $results.Threshold | Should -Contain 0.777
            $results.Count | Should -BeGreaterThan 10
            "$chosen" | Should -BeLike "Threshold $($results.Where({ $_.IsDefault }).Threshold) *"
            $results.Where({ $_.IsBest }).F1 | Should -Be ($results | Measure-Object F1 -Maximum).Maximum
        }

        It 'scores the default method beside the thresholds that scripts know' {
            $columns = @{ Property = 'Name', 'City' }
            $results = Measure-SketchAccuracy $labelled -TruthProperty Person @columns -ReportPath "$TestDrive/fields.html"
            $default, $stricter = $results.Where({ $_.IsDefault }), $results.Where({ $_.MinimumProbability -eq 0.9 })
            $default.MatchBy, $default.MinimumProbability | Should -Be Fields, 0.5
            foreach ($result in $default[0], $stricter[0]) {
                $cut = @{ MinimumProbability = $result.MinimumProbability }
                $rows = Find-NearDuplicate $labelled @columns @cut -Return All -InformationVariable told
                $correct = Get-PairCount $rows.ForEach({ "$($_.KeeperId) $($_.Person)" })
                $result.FoundPairCount, $result.CorrectPairCount | Should -Be (Get-PairCount $rows.KeeperId), $correct
                "$told" | Should -BeLike "Threshold $($result.Threshold) *"
            }

            $best = $results.Where({ $_.IsBest })
            $best.F1 | Should -Be ($results.Where({ $_.MatchBy -eq 'Cosine' }) | Measure-Object F1 -Maximum).Maximum
            @(Find-NearDuplicate $labelled @columns -Threshold $best.Threshold -Return Duplicates).Count |
                Should -Be $best.DuplicateCount
            $results.Where({ $_.IsRecommended }) | Should -HaveCount 1
            $advice = '(?s)<h2>Recommendation</h2>.*Find-NearDuplicate.*% of the true pairs.*</section>\s*</main>'
            "$TestDrive/fields.html" | Should -FileContentMatchMultiline $advice
        }

        It 'scores one method alone, with answers' {
            $pair = Find-NearDuplicate @text -Return Pairs | Select-Object -First 1
            $answers = "$TestDrive/answers.csv"
            $pair | Select-Object QueryId, MatchId, @{ Name = 'Decision'; Expression = { 'NotDuplicate' } } |
                Export-Csv $answers
            $results = Measure-SketchAccuracy $labelled -TruthProperty Person -MatchBy Fields -Decision $answers
            $results.MatchBy | Should -BeIn Fields
            $results.Where({ $_.IsBest }) | Should -HaveCount 1
            $keepers = (Find-NearDuplicate @text -Decision $answers -Return All).KeeperId
            $results.Where({ $_.IsDefault }).FoundPairCount | Should -Be (Get-PairCount $keepers)
            $results[0].Recall | Should -BeLessThan 1
        }

        It 'does not count rows that have no label' {
            $rows = ConvertFrom-Csv 'Name,Who', 'Maria Fernandez,a', 'Maria Fernandez,a', 'Maria Fernandez,', 'Oliver Whitcombe,'
            $result = ($rows | Measure-SketchAccuracy -TruthProperty Who -WarningVariable warnings -WarningAction SilentlyContinue)[0]
            $result.FoundPairCount, $result.TruePairCount, $result.DuplicateCount | Should -Be 1, 1, 2
            $warnings | Should -HaveCount 1
        }
    }
}
