BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $matrix = New-ProjectionMatrix -ProjectionCount 16
    $rows = 'Kind,Name', 'cat,Tiddles', 'dog,Rex', 'cat,' | ConvertFrom-Csv
    $named = $rows | ConvertTo-SignSketch -Matrix $matrix -LabelProperty Kind
    Set-Content TestDrive:/in.libsvm '+1 1:0.5 7:2', '-1 2:1 3:1'

    function Get-Label([string] $Path) { (Get-Content $Path) -replace ' .*' }
}

Describe 'Export-SketchFeature' {
    It 'writes one feature in each group of <Cells> for <Options.Values>, with the labels of a LIBSVM file' -ForEach @(
        @{ Options = @{ Coding = 'Sign' }; Cells = 2 }
        @{ Options = @{ Coding = 'TwoBit' }; Cells = 4 }
        @{ Options = @{ Coding = 'Uniform'; BinWidth = 2 }; Cells = 6 }
        @{ Options = @{ Coding = 'UniformOffset'; BinWidth = 2 }; Cells = 7 }
        @{ Options = @{ Coding = 'Full' }; Cells = 1 }
    ) {
        ConvertTo-SignSketch TestDrive:/in.libsvm -Matrix $matrix @Options | ConvertTo-Csv | ConvertFrom-Csv | Export-SketchFeature TestDrive:/out.libsvm
        Get-Label TestDrive:/out.libsvm | Should -Be '1', '-1'
        $features = (Get-Content TestDrive:/out.libsvm)[0] -split ' ' | Select-Object -Skip 1 | ConvertFrom-Csv -Delimiter : -Header Index, Value
        $features | ForEach-Object { [Math]::Floor(($_.Index - 1) / $Cells) } | Should -Be (0..15)
        [Math]::Round(($features | Measure-Object { [Math]::Pow($_.Value, 2) } -Sum).Sum, 4) | Should -Be 1
    }

    It 'shares between two rows just the features whose signs agree' {
        $named | Export-SketchFeature TestDrive:/out.libsvm -Class cat, dog
        $first, $second, $blank = Get-Content TestDrive:/out.libsvm
        $shared = @($first -split ' ' | Where-Object { $_ -in ($second -split ' ') }).Count
        ($named[0] | Measure-SignFullSimilarity -Matrix $matrix -Sketch $named[1]).Similarity | Should -Be ([double]::CosPi(1 - $shared / 16))
        $blank | Should -Be '1'
    }

    It 'numbers named classes as they come, with a warning, or as -Class says' {
        $named | Export-SketchFeature TestDrive:/out.libsvm -WarningVariable warnings 3>$null
        Get-Label TestDrive:/out.libsvm | Should -Be '1', '2', '1'
        $warnings | Should -HaveCount 1
        $named | Export-SketchFeature TestDrive:/out.libsvm -Class dog, cat
        Get-Label TestDrive:/out.libsvm | Should -Be '2', '1', '2'
    }

    It 'warns where there are no labels' {
        'text' | ConvertTo-SignSketch -Matrix $matrix | Export-SketchFeature TestDrive:/out.libsvm -WarningVariable warnings 3>$null
        Get-Label TestDrive:/out.libsvm | Should -Be '0'
        $warnings | Should -HaveCount 1
    }

    It 'leaves the file as it was after <Id>' -ForEach @(
        @{ Id = 'InvalidLabel'; Call = { $named | Export-SketchFeature $path -Class cat } }
        @{ Id = 'ColumnNotFound'; Call = { $named | Export-SketchFeature $path -LabelProperty Missing } }
        @{ Id = 'InvalidSketch'; Call = { $rows | Export-SketchFeature $path } }
        @{ Id = 'SketchMismatch'; Call = { $named + ('text' | ConvertTo-SignSketch -Matrix $matrix -Bits 2) | Export-SketchFeature $path } }
        @{ Id = 'FileExists'; Call = { $named | Export-SketchFeature $path -NoClobber } }
    ) {
        $path = (New-Item "TestDrive:/$Id/kept.libsvm" -Value before -Force).FullName
        $Call | Should -Throw -ErrorId "$Id,*"
        Get-ChildItem "TestDrive:/$Id" -Force | Get-Content | Should -Be 'before'
    }

    It 'writes nothing under -WhatIf' {
        $named | Export-SketchFeature TestDrive:/none.libsvm -Class cat, dog -WhatIf
        'TestDrive:/none.libsvm' | Should -Not -Exist
    }
}
