BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $customers = Join-Path $Root 'examples/data/customers.csv'
    $page = Join-Path $TestDrive 'review.html'
    $found = Find-NearDuplicate $customers -Threshold 0.6

    function Get-PageData { (Get-Content -LiteralPath $page -Raw) -replace '(?s).*<script id="data"[^>]*>(.*?)</script>.*', '$1' | ConvertFrom-Json }
    function Get-Summary { (Get-Content -LiteralPath $page -Raw) -replace '(?s).*<main>(.*?)</section>.*', '$1' -replace '(<[^>]+>\s*)+', '|' }
    function Get-GroupText { ConvertTo-Json (Get-PageData).groups -Depth 5 -Compress }
    function Get-Membership { (Get-PageData).groups | ForEach-Object { $keeper = $_[0][0]; $_ | Select-Object -Skip 1 | ForEach-Object { "$($_[0]) $keeper" } } | Sort-Object }
    function New-Row([string] $Id, [string] $KeeperId, $Similarity, [string] $Name = "Row $Id") {
        [pscustomobject]@{ Name = $Name; RowId = $Id; KeeperId = $KeeperId; IsDuplicate = $Id -ne $KeeperId; Similarity = $Similarity; StandardError = 0 }
    }
}

Describe 'Export-DuplicateReport' {
    AfterEach { Remove-Item -LiteralPath $page -Force -ErrorAction Ignore }

    It 'holds every duplicate under its keeper, least certain first' {
        $found | Export-DuplicateReport $page | Should -BeNullOrEmpty
        Get-Membership | Should -Be ($found | Where-Object IsDuplicate | ForEach-Object { "$($_.RowId) $($_.KeeperId)" } | Sort-Object)
        $lowest = (Get-PageData).groups.ForEach({ $_[1][2] })
        $lowest | Should -Be ($lowest | Sort-Object)
        $lowest[0] | Should -Be ([Math]::Round(($found | Measure-Object Similarity -Minimum).Minimum, 6))
    }

    It 'gives the counts and settings of the run, without its folder' {
        $found | Export-DuplicateReport $page -Title 'A <b>title</b>'
        Get-Summary | Should -BeLike "*|Rows read|300|Duplicates|$($found.Where({ $_.IsDuplicate }).Count)|*|File|customers.csv|*|Threshold|0.6|*"
        $page | Should -FileContentMatch '<title>A &lt;b&gt;title&lt;/b&gt;</title>'
        (Get-PageData).columns.name | Should -Be Name, Street, City, Country, Email, Phone
    }

    It 'makes the same groups from -Return All, where a keeper can follow its duplicates' {
        Find-NearDuplicate $customers -Threshold 0.6 -Keep Last | Export-DuplicateReport $page
        $expected = (Get-PageData).groups | ForEach-Object { ConvertTo-Json $_ -Depth 4 -Compress } | Sort-Object
        Find-NearDuplicate $customers -Threshold 0.6 -Keep Last -Return All | Export-DuplicateReport $page
        (Get-PageData).groups | ForEach-Object { ConvertTo-Json $_ -Depth 4 -Compress } | Sort-Object | Should -Be $expected
    }

    It 'shows keepers by id alone after -Return Duplicates, and from a store' {
        Find-NearDuplicate $customers -Threshold 0.6 -Return Duplicates | Export-DuplicateReport $page
        (Get-PageData).groups.Where({ $null -eq $_[0][1] }).Count | Should -Be $found.Where({ -not $_.IsDuplicate }).Count

        $null = Find-NearDuplicate $customers -Threshold 0.6 -Store "$TestDrive/seen.signfull" -WarningAction Ignore
        Find-NearDuplicate (Join-Path $Root 'examples/data/today.csv') -Store "$TestDrive/seen.signfull" | Export-DuplicateReport $page
        (Get-PageData).groups.Where({ $null -eq $_[0][1] -and $_[1][3] -gt 0 }).Count | Should -BeGreaterThan 0
        Get-Summary | Should -BeLike '*|Store|seen.signfull|*'
    }

    It 'makes the same groups after <Name>' -ForEach @(
        @{ Name = 'CSV'; Trip = { $input | ConvertTo-Csv | ConvertFrom-Csv } }
        @{ Name = 'CSV with decimal commas'; Trip = { $input | ConvertTo-Csv | ConvertFrom-Csv | ForEach-Object { $_.Similarity = $_.Similarity.Replace('.', ','); $_ } } }
        @{ Name = 'a German spreadsheet'; Trip = { $input | ConvertTo-Csv | ConvertFrom-Csv | ForEach-Object { $_.IsDuplicate = $_.IsDuplicate -eq 'True' ? 'WAHR' : 'FALSCH'; $_ } } }
        @{ Name = 'JSON'; Trip = { $input | ConvertTo-Json | ConvertFrom-Json -AsHashtable } }
        @{ Name = 'CliXml'; Trip = { $input | ConvertTo-CliXml | ConvertFrom-CliXml } }
    ) {
        $found | Export-DuplicateReport $page
        $expected = Get-GroupText
        $found | & $Trip | Export-DuplicateReport $page -Threshold 0.6
        Get-GroupText | Should -BeExactly $expected
        (Get-PageData).threshold | Should -Be 0.6
    }

    It 'leaves excluded columns out of the file, and refuses a name that matches none' {
        Export-DuplicateReport $page -InputObject $found -ExcludeProperty E*
        $page | Should -Not -FileContentMatch '@example'
        $found | Export-DuplicateReport $page -Property City, Name
        (Get-PageData).columns.name | Should -Be Name, City
        { $found | Export-DuplicateReport $page -ExcludeProperty Emial } | Should -Throw -ErrorId 'ColumnNotFound,*'
    }

    It 'shows only the start of a vector that is held in one cell' {
        Find-NearDuplicate (Join-Path $Root 'examples/data/embeddings.csv') -Property Embedding -Threshold 0.8 | Export-DuplicateReport $page
        (Get-PageData).columns.name | Should -Be Topic, Embedding
        (Get-PageData).groups[0][0][1][1] | Should -Match '^\[.{99}…$'
    }

    It 'says so when there is nothing to review' {
        @() | Export-DuplicateReport $page
        Get-Summary | Should -BeLike '*|Duplicates|0|Groups|0|*'
    }

    It 'warns where a keeper cannot be told from another row with its id' {
        (New-Row 1 1 1), (New-Row 2 1 0.9), (New-Row 1 1 1 'Other') | Export-DuplicateReport $page -WarningVariable warnings -WarningAction SilentlyContinue
        $warnings | Should -HaveCount 1
        (Get-PageData).groups[0][0][1] | Should -Be 'Row 1'
    }

    It 'refuses -Return <_>, and keeps the old page' -ForEach Unique, Pairs {
        Set-Content $page old
        { Find-NearDuplicate $customers -Threshold 0.6 -Return $_ | Export-DuplicateReport $page } | Should -Throw -ErrorId 'NotADuplicateRow,*'
        Get-Content $page | Should -Be old
    }

    It 'refuses a similarity of "<_>"' -ForEach high, 85, NaN, '' {
        { New-Row 2 1 $_ | Export-DuplicateReport $page } | Should -Throw -ErrorId 'InvalidNumber,*'
    }

    It 'honours -WhatIf and -NoClobber, and needs input' {
        $found | Export-DuplicateReport $page -WhatIf
        $page | Should -Not -Exist
        { Export-DuplicateReport $page } | Should -Throw -ErrorId 'MissingParameter,*'
        $found | Export-DuplicateReport $page
        { $found | Export-DuplicateReport $page -NoClobber } | Should -Throw -ErrorId 'FileExists,*'
    }
}

Describe 'Find-NearDuplicate -Exception' {
    BeforeAll {
        $rows = '1', '2', '007', '=1+1', 'Zoë, "a"', 'id:5' | ForEach-Object { $at = 0 } {
            [pscustomobject]@{ Id = $_; Name = ('Maria Fernandez', 'Oliver Whitcombe', 'Ingrid Halvorsen')[$at++ -shr 1] }
        }
        function Get-Flagged([string[]] $Exception) { ($rows | Find-NearDuplicate -Threshold 0.9 -Return Duplicates -Exception $Exception).RowId }
    }

    It 'reads a format-1 file' {
        ($rows | Find-NearDuplicate -Threshold 0.9 -Return Duplicates).RowId | Should -Be '2', '=1+1', 'id:5'
        Get-Flagged "$Fixtures/format-1/decisions.csv" | Should -BeNullOrEmpty
    }

    It 'reads it after a spreadsheet has saved it with semicolons, or as UTF-16 text' {
        (Get-Content "$Fixtures/format-1/decisions.csv") -replace ',', ';' | Set-Content "$TestDrive/semicolons.csv" -Encoding utf8BOM
        (Get-Content "$Fixtures/format-1/decisions.csv") -replace ',', "`t" | Set-Content "$TestDrive/tabs.txt" -Encoding unicode
        Get-Flagged "$TestDrive/semicolons.csv" | Should -BeNullOrEmpty
        Get-Flagged "$TestDrive/tabs.txt" | Should -BeNullOrEmpty
    }

    It 'takes plain ids from several files, saved pairs among them, and skips confirmed duplicates' {
        Set-Content "$TestDrive/own-1.csv" 'RowId,KeeperId,Decision', '1,2,not a duplicate', '007,=1+1,Duplicate'
        $rows[4, 5] | Find-NearDuplicate -Threshold 0.9 -Return Pairs | Export-Csv "$TestDrive/own-2.csv"
        Set-Content "$TestDrive/own-3.csv" 'RowId,KeeperId'
        Get-Flagged "$TestDrive/own-*.csv" | Should -Be '=1+1'
    }

    It 'stops with <Id> at <Lines>' -ForEach @(
        @{ Id = 'ColumnNotFound'; Lines = 'Id,Name', '1,Maria' }
        @{ Id = 'InvalidDecision'; Lines = 'RowId,KeeperId', '1,' }
        @{ Id = 'InvalidDecision'; Lines = 'RowId,KeeperId,Decision', '1,2,perhaps' }
        @{ Id = 'WrongFieldCount'; Lines = 'RowId,KeeperId', '1,2', '3,4', '5,6,7' }
        @{ Id = 'NewerFormat'; Lines = 'RowId,KeeperId,Decision,SignFullFormat', '1,2,NotDuplicate,2' }
    ) {
        Set-Content "$TestDrive/bad.csv" $Lines
        { Get-Flagged "$TestDrive/bad.csv" } | Should -Throw -ErrorId "$Id,*"
    }
}
