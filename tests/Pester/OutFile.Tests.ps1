BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $people = 'id;name;note', '1;Ann Lee;', '2;Ann Lee;=1+1', '3;Bob Stone;007'
    $same = @{ Property = 'name'; Threshold = 0.9; Keep = 'First' }

    function Enter-Folder {
        Push-Location (New-Item "$TestDrive/$([guid]::NewGuid())" -ItemType Directory)
        Copy-Item "$Root/examples/data/*" .
        Set-Content people.csv $people
    }

    function Format-Row([Parameter(ValueFromPipeline)] [psobject] $Row) {
        process { $Row.PSObject.Properties.ForEach({ "$($_.Name)=$($_.Value)" }) -replace '(\.\d{12})\d+', '$1' -join '|' }
    }
}

Describe 'Find-NearDuplicate -OutFile' {
    BeforeEach { Enter-Folder }
    AfterEach { Pop-Location }

    It 'writes what the pipeline gets with -Return <_>' -ForEach 'Groups', 'Duplicates', 'All', 'Pairs', 'Unique', 'Merged' {
        $expected = Find-NearDuplicate customers.csv, today.csv -Return $_ | ConvertTo-Csv | ConvertFrom-Csv | Format-Row
        $expected.Count | Should -BeGreaterThan 20
        Find-NearDuplicate customers.csv, today.csv -Return $_ -OutFile out.csv | Should -BeNullOrEmpty
        Import-Csv out.csv | Format-Row | Should -BeExactly $expected
    }

    It 'writes a clean copy by default, of piped rows too' {
        Import-Csv people.csv -Delimiter ';' | Find-NearDuplicate @same -OutFile out.jsonl
        (Get-Content out.jsonl | ConvertFrom-Json).id | Should -Be 1, 3
    }

    It 'merges in place, and warns of a formula or escapes it' {
        Find-NearDuplicate people.csv @same -Return Merged -OutFile safe.csv -EscapeFormula -WarningVariable quiet
        Find-NearDuplicate people.csv @same -Return Merged -OutFile people.csv -WarningVariable warned 3>$null
        Get-Content people.csv | Should -Be 'id;name;note;MergedIds', '1;Ann Lee;=1+1;"1; 2"', '3;Bob Stone;007;3'
        (Get-Content safe.csv)[1] | Should -Be '1;Ann Lee;''=1+1;"1; 2"'
        $quiet.Count, $warned.Count | Should -Be 0, 1
    }

    It 'cleans a workbook, keeping the newest row of each group' {
        Find-NearDuplicate customers.xlsx -KeepBy ModifiedOn -OutFile clean.xlsx
        $newest = Find-NearDuplicate customers.xlsx -KeepBy ModifiedOn -Return All | Group-Object KeeperId |
            ForEach-Object { ($_.Group.ModifiedOn | Measure-Object -Maximum).Maximum }
        $dates = (Find-NearDuplicate clean.xlsx -Return All).ModifiedOn
        $dates.Count | Should -BeLessThan 280
        $dates[0] | Should -BeOfType datetime
        $dates | Sort-Object | Should -Be ($newest | Sort-Object)
    }

    It 'keeps the other sheets of a workbook that it rewrites' {
        Copy-Item "$Fixtures/other-programs/openpyxl.xlsx" book.xlsx
        Find-NearDuplicate book.xlsx -Worksheet Customers @same -OutFile book.xlsx 3>$null
        (Find-NearDuplicate book.xlsx -Worksheet Customers -Return All 3>$null).Id | Should -Be 1, 3
        (Find-NearDuplicate book.xlsx -Worksheet Orders -Return All).Id | Should -Be 'A1', 'A2', 'A3'
    }

    It 'keeps a row that could not be read' {
        Add-Content people.csv '4;Eve;too;many'
        Find-NearDuplicate people.csv @same -OutFile people.csv 2>$null 3>$null
        (Get-Content people.csv)[-1] | Should -Be '4;Eve;"too;many"'
    }

    It 'writes the header of an input with no rows' {
        Set-Content none.csv 'id;name'
        Set-Content out.csv 'stale'
        Find-NearDuplicate none.csv -OutFile out.csv
        Get-Content out.csv | Should -Be 'id;name'
    }

    It 'lists keepers that are only in the store' {
        $null = Find-NearDuplicate customers.csv -Store seen.signfull -KeepProperty Name
        $expected = Find-NearDuplicate today.csv -Store seen.signfull -NoUpdate
        Find-NearDuplicate today.csv -Store seen.signfull -Return Groups -OutFile out.csv
        $expected.Id -like 'C1*' | Should -Not -BeNullOrEmpty
        Import-Csv out.csv | Select-Object Id, Name, City, KeeperId | Format-Row |
            Should -Be ($expected | Select-Object Id, Name, City, KeeperId | Format-Row)
    }

    It 'changes nothing under -WhatIf' {
        Find-NearDuplicate people.csv @same -OutFile people.csv -WhatIf | Should -BeNullOrEmpty
        Get-Content people.csv | Should -Be $people
    }

    It 'refuses with <Id>: <Command>' -ForEach @(
        @{ Id = 'FileExists'; Command = { Find-NearDuplicate today.csv -OutFile people.csv -NoClobber } }
        @{ Id = 'OutputIsInput'; Command = { Find-NearDuplicate people.csv -Return Duplicates -OutFile people.csv } }
        @{ Id = 'OutputIsInput'; Command = { Find-NearDuplicate today.csv -Exception people.csv -OutFile people.csv } }
        @{ Id = 'OutputIsInput'; Command = { Find-NearDuplicate people.csv | Find-NearDuplicate -OutFile people.csv } }
        @{ Id = 'OutputIsInput'
            Command = { Join-NearMatch today.csv -ReferencePath people.csv -Kind Left -OutFile people.csv } }
        @{ Id = 'OutputIsInput'; Command = { Join-NearMatch people.csv -ReferencePath today.csv -OutFile people.csv } }
        @{ Id = 'UnsupportedFormat'; Command = { Find-NearDuplicate people.csv -OutFile people.xls } }
        @{ Id = 'ConflictingParameters'; Command = { Find-NearDuplicate people.csv -EscapeFormula } }
    ) {
        $Command | Should -Throw -ErrorId "$Id,*"
        Get-Content people.csv | Should -Be $people
    }

    # The warning of a formula comes after the last row is written, and before the file is replaced.
    It 'leaves the old file whole when it is stopped or killed' {
        $null = Find-NearDuplicate people.csv @same -Return Merged -OutFile people.csv 3>&1 | Select-Object -First 1
        Get-ChildItem .signfull-* -Force | Should -BeNullOrEmpty
        Set-Content kill.ps1 {
            Import-Module $args[0]
            Find-NearDuplicate people.csv -Return All -OutFile people.csv 3>&1 6>$null |
                ForEach-Object { (Get-Process -Id $PID).Kill() }
        }
        Invoke-Pwsh -File kill.ps1 $Manifest
        Get-ChildItem .signfull-* -Force | Should -HaveCount 1
        Get-Content people.csv | Should -Be $people
    }
}

Describe 'Join-NearMatch -OutFile' {
    BeforeEach { Enter-Folder }
    AfterEach { Pop-Location }

    It 'writes what the pipeline gets with -Kind <_>' -ForEach 'Inner', 'Left', 'Full', 'Unmatched' {
        $expected = Join-NearMatch today.csv -ReferencePath customers.csv -Kind $_ | Format-Row
        $expected.Count | Should -BeGreaterThan 3
        Join-NearMatch today.csv -ReferencePath customers.csv -Kind $_ -OutFile out.csv | Should -BeNullOrEmpty
        Import-Csv out.csv | Format-Row | Should -BeExactly $expected
    }

    It 'adds the reference''s columns to its input in place, even with no rows' {
        Set-Content none.csv 'Sku;Title'
        Join-NearMatch none.csv -ReferencePath catalog.csv -Kind Left -OutFile none.csv
        Get-Content none.csv | Should -BeLike 'Sku;Title;Id;Name;*'
    }
}
