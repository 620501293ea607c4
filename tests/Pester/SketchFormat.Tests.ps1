BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $matrix = New-ProjectionMatrix -ProjectionCount 99 -Seed -9007199254740993
    $people = 'Id,Full Name,City', '007,Ada Lovelace,London', 'blank,,', 'c,Alan Turing,Wilmslow' | ConvertFrom-Csv
    $sketches = $people | ConvertTo-SignSketch -Matrix $matrix -Coding Uniform -KeepProperty City

    function Get-Answer($Sketch, $Query = $people) {
        $Query | Measure-SignFullSimilarity -Matrix $matrix -Sketch $Sketch | ForEach-Object { "$($_.QueryId) $($_.MatchId) $($_.RawEstimate)" }
    }

    function Use-Culture([string] $DecimalMark, [string] $MinusSign, [scriptblock] $Script) {
        $before = [cultureinfo]::CurrentCulture
        $culture = [cultureinfo]::InvariantCulture.Clone()
        $culture.NumberFormat.NumberDecimalSeparator, $culture.NumberFormat.NegativeSign = $DecimalMark, $MinusSign
        try { [cultureinfo]::CurrentCulture = $culture; & $Script } finally { [cultureinfo]::CurrentCulture = $before }
    }
}

Describe 'Sketches' {
    It 'bind again after <Way>, as stored rows and as queries' -ForEach @(
        @{ Way = 'CSV'; Trip = { $sketches | ConvertTo-Csv | ConvertFrom-Csv } }
        @{ Way = 'CSV with a decimal comma'; Trip = { Use-Culture ',' "`u{200E}`u{2212}" { $sketches | ConvertTo-Csv | ConvertFrom-Csv } } }
        @{ Way = 'JSON'; Trip = { $sketches | ConvertTo-Json | ConvertFrom-Json } }
        @{ Way = 'JSON as hashtables'; Trip = { $sketches | ConvertTo-Json | ConvertFrom-Json -AsHashtable } }
        @{ Way = 'CliXml'; Trip = { $sketches | Export-Clixml TestDrive:/sketches.xml; Import-Clixml TestDrive:/sketches.xml } }
    ) {
        $back = & $Trip
        $back[2].City | Should -Be Wilmslow
        Get-Answer $back | Should -Be (Get-Answer $sketches)
        Use-Culture ',' '-' { Get-Answer $sketches $back } | Should -Be (Get-Answer $sketches $sketches)
    }

    It 'cross into a job and back, and are shared by parallel threads' {
        $expected = ($people | Measure-SignFullSimilarity -Matrix $matrix -Sketch $sketches).RawEstimate
        $job = Start-Job {
            Import-Module $using:Manifest
            ($using:people | Measure-SignFullSimilarity -Matrix $using:matrix -Sketch $using:sketches).RawEstimate
            $using:people | ConvertTo-SignSketch -Matrix $using:matrix -Coding Uniform
        } | Receive-Job -Wait -AutoRemoveJob
        $job[0..3] | Should -Be $expected
        Get-Answer $job[4..6] | Should -Be (Get-Answer $sketches)

        1..3 | ForEach-Object -Parallel {
            Import-Module $using:Manifest
            ($using:people | Measure-SignFullSimilarity -Matrix $using:matrix -Sketch $using:sketches).RawEstimate -join ' '
        } | Should -Be (@($expected -join ' ') * 3)
    }

    It 'are refused with <Id> when <Property> is "<Value>"' -ForEach @(
        @{ Property = 'Code'; Value = 'AAAA'; Id = 'InvalidSketch' }
        @{ Property = 'Code'; Value = '#NAME?'; Id = 'InvalidSketch' }
        @{ Property = 'Code'; Value = ''; Id = 'InvalidSketch' }
        @{ Property = 'BinWidth'; Value = ''; Id = 'InvalidSketch' }
        @{ Property = 'Coding'; Value = 'Sign'; Id = 'InvalidSketch' }
        @{ Property = 'ProjectionCount'; Value = '2000000000'; Id = 'InvalidSketch' }
        @{ Property = 'RowLayout'; Value = 'Vector'; Id = 'InvalidSketch' }
        @{ Property = 'MatrixFingerprint'; Value = '0000000000000000'; Id = 'SketchMismatch' }
        @{ Property = 'Seed'; Value = '5'; Id = 'SketchMismatch' }
        @{ Property = 'SketchFormat'; Value = '2'; Id = 'NewerFormat' }
    ) {
        $altered = $sketches | ConvertTo-Csv | ConvertFrom-Csv
        $altered[0].$Property = $Value
        { Get-Answer $altered } | Should -Throw -ErrorId "$Id,*"
    }

    It 'that have lost properties are not taken for rows of text' {
        { Get-Answer $sketches ($sketches | Select-Object Id, Code) } | Should -Throw -ErrorId 'InvalidSketch,*'
    }
}
