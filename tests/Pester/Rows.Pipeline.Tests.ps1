BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $matrix = New-ProjectionMatrix -ProjectionCount 128 -Seed 3

    function Get-Code([object[]] $Rows, [hashtable] $Option = @{}) {
        ($Rows | ConvertTo-SignSketch -Matrix $matrix -ErrorAction Stop @Option).Code
    }

    function Invoke-InCulture([string] $DecimalMark, [scriptblock] $Action) {
        $before = [cultureinfo]::CurrentCulture
        $culture = [cultureinfo]::InvariantCulture.Clone()
        $culture.NumberFormat.NumberDecimalSeparator = $DecimalMark
        $culture.NumberFormat.NumberGroupSeparator = $DecimalMark -eq ',' ? '.' : ','
        $culture.DateTimeFormat.ShortDatePattern = $DecimalMark -eq ',' ? 'dd.MM.yyyy' : 'M/d/yyyy'
        [cultureinfo]::CurrentCulture = $culture
        try { & $Action } finally { [cultureinfo]::CurrentCulture = $before }
    }
}

Describe 'Objects from the pipeline' {
    It 'gives the answers that -Path gives, over many batches' {
        $path = Join-Path $TestDrive points.csv
        @('Id;X;Y;Z') + @(foreach ($i in 1..5000) { "p$i;$($i % 97),5;1.$(100 + $i % 900);-$($i % 13)" }) | Set-Content $path
        $piped = Import-Csv $path -Delimiter ';' | ConvertTo-SignSketch -Matrix $matrix -As Vector
        $read = ConvertTo-SignSketch $path -Matrix $matrix -As Vector
        "$($piped.Id) $($piped.Code)" | Should -BeExactly "$($read.Id) $($read.Code)"
        $read[0].Code | Should -BeExactly (Get-Code (, (1.5, 1101, -1)))
    }

    It 'streams: output starts before input ends' {
        $sent = [ref] 0
        $null = & { while ($sent.Value -lt 100000) { 'row ' + $sent.Value++ } } | ConvertTo-SignSketch -Matrix $matrix | Select-Object -First 1
        $sent.Value | Should -BeLessThan 5000
    }

    It 'takes hashtables, data rows and data tables as it takes objects' {
        $expected = Get-Code ([pscustomobject] @{ City = 'Oslo'; Name = 'Ann' }, [pscustomobject] @{ City = ''; Name = 'Bob' })
        Get-Code (@{ Name = 'Ann'; City = 'Oslo' }, @{ name = 'Bob' }) | Should -BeExactly $expected
        Get-Code ([ordered] @{ City = 'Oslo'; Name = 'Ann' }, [ordered] @{ Name = 'Bob'; City = $null }) | Should -BeExactly $expected
        $table = [Data.DataTable]::new()
        $null = $table.Columns.Add('City'), $table.Columns.Add('Name'), $table.Rows.Add('Oslo', 'Ann'), $table.Rows.Add([DBNull]::Value, 'Bob')
        Get-Code $table.Rows | Should -BeExactly $expected
        (ConvertTo-SignSketch -InputObject $table -Matrix $matrix).Code | Should -BeExactly $expected
        ($table | Find-NearDuplicate -Return All)[0].PSObject.Properties.Name | Select-Object -First 3 | Should -Be 'City', 'Name', 'RowId'
    }

    It 'orders the keys of a hashtable by name and number' {
        $row = @{}
        1..12 | ForEach-Object { $row["x$_"] = $_ * $_ - 40 }
        Get-Code $row | Should -BeExactly (Get-Code (, @(1..12 | ForEach-Object { $_ * $_ - 40 })))
    }

    It 'returns the very objects that it was given' {
        $rows = [pscustomobject] @{ Name = 'Ann Lee' }, [pscustomobject] @{ Name = 'Ann Lee' }
        [object]::ReferenceEquals(($rows | Find-NearDuplicate -Return Unique), $rows[0]) | Should -BeTrue
        $null = $rows | Find-NearDuplicate -Return All
        $rows[0].PSObject.Properties.Name | Should -Be 'Name'
    }

    It 'does not compare what a job or remote session adds' {
        $remote = [pscustomobject] @{ Name = 'Ann'; PSComputerName = 'localhost'; RunspaceId = New-Guid; PSShowComputerName = $false }
        Get-Code $remote | Should -BeExactly (Get-Code ([pscustomobject] @{ Name = 'Ann' }))
    }

    It 'never takes 1, 2, 3 for three vectors' {
        { 1, 2, 3 | ConvertTo-SignSketch -Matrix $matrix } | Should -Throw -ErrorId 'BareNumber,*'
        { [double[]] (1, 2, 3) | Find-NearDuplicate -As Vector } | Should -Throw -ErrorId 'BareNumber,*'
        Get-Code (1, 2, 3) @{ As = 'Text' } | Should -BeExactly (Get-Code ('1', '2', '3'))
    }

    It 'takes an array of any numeric type for one vector' {
        $expected = (ConvertTo-SignSketch -InputObject 1, 2, 3 -Matrix $matrix).Code
        Get-Code ([double[]] (1, 2, 3), [float[]] (1, 2, 3), [byte[]] (1, 2, 3), ('1', '2', '3'), [Collections.Generic.List[decimal]] (1, 2, 3)) | Should -BeExactly (@($expected) * 5)
    }

    It 'copies an array that the script fills again' {
        $buffer = [double[]] (1, 0)
        (& { , $buffer; $buffer[0] = -1; , $buffer } | ConvertTo-SignSketch -Matrix $matrix).Code | Select-Object -Unique | Should -HaveCount 2
    }

    It 'names the row and column of a bad row, and passes the others' {
        $rows = 'Id,X,Y', 'a,1,2', 'b,1,oops', 'c,NaN,2', 'd,3,', 'e,4,5' | ConvertFrom-Csv
        ($rows | ConvertTo-SignSketch -Matrix $matrix -As Vector -ErrorVariable errors -ErrorAction SilentlyContinue).Id | Should -Be 'a', 'e'
        $errors.FullyQualifiedErrorId -replace ',.*' | Should -Be 'InvalidNumber', 'MissingValue', 'MissingValue'
        "$($errors[0])" | Should -Match "Row 2 .*column 'Y'"
        $errors[0].TargetObject.Id | Should -Be 'b'
        Get-Code $rows[2, 3] @{ As = 'Vector'; MissingValue = 0 } | Should -BeExactly (Get-Code ((0, 2), (3, 0)))
    }

    It 'reports a vector of the wrong length' {
        ((1, 2), (1, 2, 3), (3, 4) | ConvertTo-SignSketch -Matrix $matrix -ErrorVariable errors -ErrorAction SilentlyContinue).Id | Should -Be 1, 3
        $errors.FullyQualifiedErrorId | Should -BeLike 'DimensionMismatch,*'
    }
}

Describe 'Values' {
    It 'reads numbers and dates alike where the decimal mark of the shell is <_>' -ForEach '.', ',' {
        Invoke-InCulture $_ {
            Get-Code ([pscustomobject] @{ X = '2,5'; Y = '-3' }) @{ As = 'Vector' } | Should -BeExactly (Get-Code (, (2.5, -3)))
            Get-Code ([pscustomobject] @{ X = '2.5'; Y = '-3' }) @{ As = 'Vector' } | Should -BeExactly (Get-Code (, (2.5, -3)))
            Get-Code ([pscustomobject] @{ Born = [datetime]::new(1980, 2, 13); Height = 1.85 }) | Should -BeExactly (Get-Code ([pscustomobject] @{ Born = '1980-02-13'; Height = '1.85' }))
        }
    }

    It 'asks for -Culture where a number reads both ways' {
        $row = [pscustomobject] @{ X = '1.234'; Y = '-900' }
        { Get-Code $row @{ As = 'Vector' } } | Should -Throw -ErrorId 'AmbiguousNumber,*'
        Get-Code $row @{ As = 'Vector'; Culture = 'de-DE' } | Should -BeExactly (Get-Code (, (1234, -900)))
    }

    It 'gives tiny and huge vectors the sketch of their unit version' {
        Get-Code ((3e-310, -4e-310), (3e300, -4e300)) | Should -BeExactly (@(Get-Code (, (0.6, -0.8))) * 2)
    }

    It 'keeps different short and non-Latin values apart, and finds their repeats' {
        $values = 'a', 'b', 'ab', 'ba', '東京', '京都', '大阪府大阪市', 'Иван', 'Пётр', 'محمد', 'กรุงเทพ', '😀', '😎', "x$([char] 0xD83D)"
        $values | Find-NearDuplicate | Should -BeNullOrEmpty
        $values + $values | Find-NearDuplicate -Return Unique | Should -BeExactly $values
    }

    It 'takes composed and decomposed accents for the same' {
        Get-Code "Jos`u{E9} M`u{FC}ller" | Should -BeExactly (Get-Code "Jose`u{301} Mu`u{308}ller")
    }

    It 'gives the same sketches without ICU' {
        $script = {
            param([string] $Manifest)
            Import-Module $Manifest
            $matrix = New-ProjectionMatrix -ProjectionCount 128 -Seed 3
            ("Jose`u{301} `u{418}`u{432}`u{430}`u{43D}" | ConvertTo-SignSketch -Matrix $matrix).Code
            ([pscustomobject] @{ X = '1.234'; Y = '-900' } | ConvertTo-SignSketch -Matrix $matrix -As Vector -Culture de-DE).Code
        }
        Set-Content "$TestDrive/sketch.ps1" $script
        $before, $env:DOTNET_SYSTEM_GLOBALIZATION_INVARIANT = $env:DOTNET_SYSTEM_GLOBALIZATION_INVARIANT, 1
        try { $codes = Invoke-Pwsh -File "$TestDrive/sketch.ps1" $Manifest } finally { $env:DOTNET_SYSTEM_GLOBALIZATION_INVARIANT = $before }
        $codes | Should -BeExactly (Get-Code 'José Иван'), (Get-Code (, (1234, -900)))
    }
}

Describe 'Inputs at the edges' {
    It 'gives nothing for no rows' {
        @() | Find-NearDuplicate -Return All -ErrorAction Stop | Should -BeNullOrEmpty
        $null | ConvertTo-SignSketch -Matrix $matrix -ErrorAction Stop | Should -BeNullOrEmpty
        Find-NearDuplicate (New-Item "$TestDrive/empty.csv") -Return All -ErrorAction Stop | Should -BeNullOrEmpty
    }

    It 'makes one row its own keeper' {
        $row = 'only row' | Find-NearDuplicate -Return All
        $row.Value, $row.KeeperId, $row.IsDuplicate | Should -Be 'only row', '1', $false
    }

    It 'keeps the first of rows that are all equal' {
        (@('same text') * 50 | Find-NearDuplicate -Return Duplicates).KeeperId | Should -Be (@('1') * 49)
    }

    It 'keeps every row where none are equal' {
        'red apple', 'blue sky', 'green field' | Find-NearDuplicate -Return Unique | Should -Be 'red apple', 'blue sky', 'green field'
    }

    It 'returns a blank row, which matches nothing' {
        ('', 'text', '' | Find-NearDuplicate -Return All).KeeperId | Should -Be 1, 2, 3
    }

    It 'warns once of repeated ids, and loses no row' {
        $rows = 'Id,Name', '1,red apple', '1,blue sky', '1,red apple' | ConvertFrom-Csv
        ($rows | Find-NearDuplicate -Return All -WarningVariable warned -WarningAction SilentlyContinue).IsDuplicate | Should -Be $false, $false, $true
        $warned | Should -HaveCount 1
    }
}

Describe 'The wrong thing piped' {
    BeforeAll { $customers = "$Root/examples/data/customers.csv" }

    It 'refuses <Case>' -ForEach @(
        @{ Case = 'sketches'; Source = { 'pear', 'plum' | ConvertTo-SignSketch -Matrix $matrix } }
        @{ Case = 'saved sketches'; Source = { 'pear', 'plum' | ConvertTo-SignSketch -Matrix $matrix | ConvertTo-Csv | ConvertFrom-Csv } }
        @{ Case = 'a matrix'; Source = { $matrix } }
        @{ Case = 'a formatted table'; Source = { Import-Csv $customers | Format-Table } }
    ) {
        { & $Source | Find-NearDuplicate } | Should -Throw -ErrorId 'ConflictingParameters,*'
    }

    It 'warns of <Case>' -ForEach @(
        @{ Case = 'the name of a file'; Source = { $customers } }
        @{ Case = 'a folder'; Source = { Get-Item $TestDrive } }
        @{ Case = 'rows split at the wrong delimiter'; Source = { Import-Csv $customers -Delimiter ';' } }
        @{ Case = 'the columns of an earlier search'; Source = { Find-NearDuplicate $customers -Return All } }
    ) {
        $null = & $Source | New-ProjectionMatrix -WarningVariable warned 3>$null
        $warned | Should -Not -BeNullOrEmpty
    }

    It 'warns of a -Delimiter that does not split the file' {
        $null = New-ProjectionMatrix $customers -Delimiter ';' -WarningVariable warned 3>$null
        $warned | Should -HaveCount 1
    }
}
