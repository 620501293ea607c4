BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $plans = Get-SketchPlan -Similarity 0.9 -Margin 0.02 -Confidence 0.95 -RowCount 50e6
}

Describe 'Get-SketchPlan' {
    It 'covers every coding and sign-sign, cheapest first' {
        $plans.Coding | Sort-Object -Unique | Should -Be 'Full', 'LloydMax', 'Sign', 'TwoBit', 'Uniform', 'UniformOffset'
        $plans.ByteCount | Should -Be ($plans.ByteCount | Sort-Object)
        $signSign = $plans | Where-Object { $_.Coding -eq 'Sign' -and $_.Estimator -eq 'Collision' }
        $signSign.ProjectionCount, $signSign.ByteCount, $signSign.TotalBytes, $signSign.RatioToSignSign | Should -Be 2215, 277, 13850000000, 1
    }

    It 'finds a bin width that no other beats' {
        $best = $plans | Where-Object Coding -EQ Uniform
        foreach ($width in 0.2, 0.5, 0.75, 1.5, 3) {
            $other = Get-EstimatorVariance 0.9 -Coding Uniform -BinWidth $width -Estimator Auto
            $other.VarianceFactor * [Math]::Pow(1.96 / 0.02, 2) * $other.Bits / 8 | Should -BeGreaterThan ($best.ByteCount - 1)
        }
    }

    It 'pipes into New-ProjectionMatrix, and the sketches are as large as planned' {
        $plan = $plans[0]
        $matrix = Get-SketchPlan 0.9 | Select-Object -First 1 | New-ProjectionMatrix
        $matrix.ProjectionCount | Should -Be $plan.ProjectionCount
        ('text' | ConvertTo-SignSketch -Matrix $matrix -Coding $plan.Coding -Bits $plan.Bits -BinWidth $plan.BinWidth).ByteCount | Should -Be $plan.ByteCount
        (Get-SketchPlan 0.9 -Coding Sign | New-ProjectionMatrix -WarningAction Ignore).ProjectionCount | Should -Be 1149
    }

    It 'has a warning given when its matrix is used for signs instead of its coding' {
        $matrix = Get-SketchPlan 0.9 -Coding LloydMax | Select-Object -First 1 | New-ProjectionMatrix
        $null = 'text' | ConvertTo-SignSketch -Matrix $matrix -WarningVariable warned 3>$null
        "$warned" | Should -Match '-Coding LloydMax'
        'text' | ConvertTo-SignSketch -Matrix $matrix -Coding Sign -WarningAction Stop | Should -HaveCount 1
    }

    It 'never plans too few projections for the theory to hold' {
        (Get-SketchPlan 1).ProjectionCount | Select-Object -Unique | Should -Be 32
    }

    It 'shows every figure whole in 100 columns' {
        & { Get-SketchPlan 0.9 0.02 -RowCount 11e6; Get-SketchPlan 0 0.001 3>$null } | Out-String -Width 100 | Should -Not -Match "`u{2026}"
    }

    It 'warns of plans that no matrix can hold' {
        $null = Get-SketchPlan 0.5 -Margin 0.001 -WarningVariable warnings 3>$null
        $warnings | Should -HaveCount 1
    }

    It 'refuses <_.Keys> out of range' -ForEach @{ Margin = 0 }, @{ Margin = 2 }, @{ Confidence = 95 } {
        $options = $_
        { Get-SketchPlan 0.9 @options } | Should -Throw -ErrorId 'ValueOutOfRange,*'
    }
}
