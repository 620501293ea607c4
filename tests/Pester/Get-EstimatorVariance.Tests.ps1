BeforeAll { . "$PSScriptRoot/Common.ps1" }

Describe 'Get-EstimatorVariance' {
    It 'lists <Expected> for <Options.Values>' -ForEach @(
        @{ Options = @{}; Expected = 'Collision Linear Normalized Mismatch MismatchNormalized Combined Mle' }
        @{ Options = @{ QueryBits = 1 }; Expected = 'Collision Mle' }
        @{ Options = @{ Coding = 'Full' }; Expected = 'Linear Normalized Mle' }
        @{ Options = @{ Coding = 'LloydMax'; Bits = 1; QueryBits = 2 }; Expected = 'Linear Normalized Mle' }
        @{ Options = @{ Bits = 3; Biased = $true }; Expected = 'Linear Normalized' }
        @{ Options = @{ Coding = 'TwoBit'; QueryBits = 2 }; Expected = 'Collision Mle' }
        @{ Options = @{ Coding = 'UniformOffset' }; Expected = 'Collision' }
    ) {
        (Get-EstimatorVariance 0.5 @Options).Estimator -join ' ' | Should -Be $Expected
    }

    It 'gives one row for each similarity, from an array or the pipeline' {
        $rows = Get-EstimatorVariance -Similarity 0, 0.9 -ProjectionCount 100 -Estimator Linear
        $rows.VarianceFactor | Should -Be ([Math]::PI / 2), ([Math]::PI / 2 - 0.9 * 0.9)
        $rows[0].StandardError | Should -Be ([Math]::Sqrt([Math]::PI / 2 / 100))
        [Math]::Round($rows[0].RatioToSignSign, 4) | Should -Be 0.6366
        (0, 0.9 | Get-EstimatorVariance -ProjectionCount 100 -Estimator Linear).Variance | Should -Be $rows.Variance
    }

    It 'reports the bias that is left with two coded sides, and that of -Biased' {
        [Math]::Round((Get-EstimatorVariance 0.9 -Coding LloydMax -Bits 1 -QueryBits 2 -Estimator Normalized).Bias, 4) | Should -Be 0.0437
        [Math]::Round((Get-EstimatorVariance 1 -Bits 2 -Estimator Linear -Biased).Bias, 4) | Should -Be -0.1175
    }

    It 'reports the bias of Collision with narrow <_> bins as simulation finds it, and that it fades' -ForEach @(
        'Uniform', 'UniformOffset'
    ) {
        $narrow = @{ Coding = $_; BinWidth = 0.1; Estimator = 'Collision' }
        $few = Get-EstimatorVariance 0.5 64 @narrow -Simulate 20000
        $few.Bias | Should -BeLessThan -0.15
        [Math]::Abs($few.Bias - $few.SimulatedBias) | Should -BeLessThan 0.015
        [Math]::Abs((Get-EstimatorVariance 0.5 100000 @narrow).Bias) | Should -BeLessThan 0.001
        (Get-EstimatorVariance 1 64 @narrow).Bias | Should -Be 0
    }

    It 'takes the similarity and the projection count from piped objects' {
        $rows = 'Similarity,ProjectionCount', '0.5,64', '0.9,1024' | ConvertFrom-Csv |
            Get-EstimatorVariance -Estimator Linear
        $rows.Similarity + $rows.ProjectionCount | Should -Be 0.5, 0.9, 64, 1024
        $rows = [pscustomobject] @{ Similarity = 0.2; ProjectionCount = 8 }, [pscustomobject] @{ Similarity = 0.3 } |
            Get-EstimatorVariance -Estimator Linear
        $rows.ProjectionCount | Should -Be 8, 256
        $plan = Get-SketchPlan -Similarity 0.9 -Margin 0.02 | Select-Object -First 1
        ($plan | Get-EstimatorVariance -Estimator Linear).ProjectionCount | Should -Be $plan.ProjectionCount
    }

    It 'gives the chance of a wrong order, and the correlation that it assumes' {
        $independent = Get-EstimatorVariance 0 100 -Coding Full -Estimator Linear -CompareTo 0.1
        [Math]::Round($independent.MisorderProbability, 4) | Should -Be 0.2403
        $independent.AssumedCorrelation | Should -Be 0
        (Get-EstimatorVariance 0 100 -Coding Full -Estimator Linear -CompareTo 0.1 -Correlation 0.8).MisorderProbability | Should -BeLessThan 0.06
        (Get-EstimatorVariance 1 -Estimator Mle -CompareTo 1).MisorderProbability | Should -Be 0.5
    }

    It 'shows by simulation how far the theory flatters sign-sign at small k' {
        $collision, $mismatch = Get-EstimatorVariance 0.99 10 -Estimator Collision, MismatchNormalized -Simulate 50000
        $collision.SimulatedMeanSquaredError / $collision.Variance | Should -BeGreaterThan 3
        $collision.SimulatedBias | Should -BeLessThan -0.01
        [Math]::Abs($collision.SimulatedMeanSquaredError / $mismatch.SimulatedMeanSquaredError - 7.7) | Should -BeLessThan 0.7
    }

    It 'lists the estimators that exist when one does not' {
        { Get-EstimatorVariance 0.5 -Coding Uniform -Estimator Linear } | Should -Throw -ErrorId 'UnsupportedEstimator,*' -ExpectedMessage '*Collision, Mle*'
    }

    It 'refuses <Options.Keys> with <Id>' -ForEach @(
        @{ Options = @{ Similarity = 90 }; Id = 'ValueOutOfRange' }
        @{ Options = @{ Similarity = [double]::NaN }; Id = 'ValueOutOfRange' }
        @{ Options = @{ Similarity = 0; CompareTo = 2 }; Id = 'ValueOutOfRange' }
        @{ Options = @{ Similarity = 0; Correlation = 0.5 }; Id = 'MissingParameter' }
        @{ Options = @{ Similarity = 0; Biased = $true }; Id = 'UnsupportedEstimator' }
        @{ Options = @{ Similarity = 0; Coding = 'TwoBit'; QueryBits = 3 }; Id = 'UnsupportedEstimator' }
        @{ Options = @{ Similarity = 0; ProjectionCount = 1e9; Simulate = 1 }; Id = 'LimitExceeded' }
    ) {
        { Get-EstimatorVariance @Options } | Should -Throw -ErrorId "$Id,*"
    }
}
