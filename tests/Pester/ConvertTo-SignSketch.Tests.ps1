BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $matrix = New-ProjectionMatrix -ProjectionCount 100 -Seed 7
    $people = 'Id,Name,City', '007,Ada Lovelace,London', 'b,,', 'c,Alan Turing,Wilmslow'
    $vectors = (1.0, 2, 3), (3.0, -2, 1)
}

Describe 'ConvertTo-SignSketch' {
    It 'packs <Coding> <Options.Values> into <Bytes> bytes' -ForEach @(
        @{ Coding = 'Sign'; Options = @{}; Bytes = 13 }
        @{ Coding = 'Full'; Options = @{}; Bytes = 400 }
        @{ Coding = 'LloydMax'; Options = @{ Bits = 3 }; Bytes = 38 }
        @{ Coding = 'TwoBit'; Options = @{}; Bytes = 25 }
        @{ Coding = 'Uniform'; Options = @{ BinWidth = 0.75 }; Bytes = 50 }
        @{ Coding = 'Uniform'; Options = @{ BinWidth = 6 }; Bytes = 13 }
        @{ Coding = 'UniformOffset'; Options = @{ BinWidth = 2 }; Bytes = 38 }
    ) {
        $sketch = ($vectors | ConvertTo-SignSketch -Matrix $matrix -Coding $Coding @Options)[0]
        $sketch.Coding | Should -Be $Coding
        $sketch.ByteCount | Should -Be $Bytes
        [Convert]::FromBase64String($sketch.Code).Length | Should -Be $Bytes
    }

    It 'stores the signs of the Full values, lowest bit first, as one-bit LloydMax does' {
        $full, $sign, $lloyd = @{ Coding = 'Full' }, @{}, @{ Coding = 'LloydMax'; Bits = 1 } |
            ForEach-Object { , [Convert]::FromBase64String(($vectors | ConvertTo-SignSketch -Matrix $matrix @_)[0].Code) }
        $bits = [Collections.BitArray]::new($sign)
        0..99 | ForEach-Object { $bits[$_] } | Should -Be (0..99 | ForEach-Object { [BitConverter]::ToSingle($full, 4 * $_) -ge 0 })
        $lloyd | Should -Be $sign
    }

    It 'gives the same sketches by path and from the pipeline, and a blank row an empty code' {
        Set-Content TestDrive:/people.csv $people
        $piped = $people | ConvertFrom-Csv | ConvertTo-SignSketch -Matrix $matrix
        $piped.Id | Should -Be '007', 'b', 'c'
        $piped.ByteCount | Should -Be 13, 0, 13
        ConvertTo-SignSketch TestDrive:/people.csv -Matrix $matrix | ConvertTo-Csv | Should -Be ($piped | ConvertTo-Csv)
    }

    It 'reports a bad row and sketches the others' {
        $sketches = (1, 2, 3), (1, [double]::NaN, 3), (3, 2, 1) | ConvertTo-SignSketch -Matrix $matrix -ErrorVariable errors -ErrorAction SilentlyContinue
        $sketches.Id | Should -Be '1', '3'
        $errors | Should -HaveCount 1
    }

    It 'writes sketches before its input ends' {
        $read = [Collections.Generic.List[int]]::new()
        1..100000 | & { process { $read.Add($_); "row $_" } } | ConvertTo-SignSketch -Matrix $matrix | Select-Object -First 2 | Should -HaveCount 2
        $read.Count | Should -BeLessThan 100000
    }

    It 'keeps no text unless asked, and sketches a kept column but not a label' {
        $rows = $people | ConvertFrom-Csv
        ($rows | ConvertTo-SignSketch -Matrix $matrix | ConvertTo-Json) | Should -Not -Match 'London'
        $kept = $rows | ConvertTo-SignSketch -Matrix $matrix -LabelProperty City -KeepProperty N*
        $kept[0].Label, $kept[0].Name | Should -Be 'London', 'Ada Lovelace'
        $kept.Code | Should -Be ($rows | ConvertTo-SignSketch -Matrix $matrix -Property Name).Code
    }

    It 'renames a kept column that clashes with its own properties' {
        $sketch = [pscustomobject] @{ Name = 'Ada'; Code = 'X1' } | ConvertTo-SignSketch -Matrix $matrix -KeepProperty Code -WarningVariable warnings 3>$null
        $sketch.InputCode | Should -Be 'X1'
        $warnings | Should -HaveCount 1
    }

    It 'does not take a sketch for a row of text' {
        { 'text' | ConvertTo-SignSketch -Matrix $matrix | ConvertTo-SignSketch -Matrix $matrix -Bits 2 } | Should -Throw -ErrorId 'ConflictingParameters,*'
    }

    It 'refuses <Options.Keys> with <Id>' -ForEach @(
        @{ Options = @{ Coding = 'Sign'; Bits = 2 }; Id = 'ConflictingParameters' }
        @{ Options = @{ BinWidth = 1 }; Id = 'ConflictingParameters' }
        @{ Options = @{ Coding = 'LloydMax'; Bits = 9 }; Id = 'ValueOutOfRange' }
        @{ Options = @{ Coding = 'Uniform'; BinWidth = 0 }; Id = 'ValueOutOfRange' }
        @{ Options = @{ Coding = 'TwoBit'; BinWidth = [double]::NaN }; Id = 'ValueOutOfRange' }
        @{ Options = @{ KeepProperty = 'Missing' }; Id = 'ColumnNotFound' }
        @{ Options = @{ LabelProperty = 'Missing' }; Id = 'ColumnNotFound' }
    ) {
        { $people | ConvertFrom-Csv | ConvertTo-SignSketch -Matrix $matrix @Options } | Should -Throw -ErrorId "$Id,*"
    }
}
