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

    It 'gives the rows, columns and settings of a run that found nothing' {
        $expected = '*|Rows read|300|Duplicates|0|Groups|0|File|customers.csv|Compared|Email, Phone|Must agree|Id' +
            '|Matched|By fields, at a probability of 90% or more|*'
        $options = @{ Property = 'Email', 'Phone'; GroupBy = 'Id'; MinimumProbability = 0.9 }
        Find-NearDuplicate $customers @options | Export-DuplicateReport $page
        Get-Summary | Should -BeLike $expected
        $page | Should -FileContentMatch 'No duplicates were found'

        $nothing = Find-NearDuplicate $customers @options
        $nothing | Export-DuplicateReport $page
        Get-Summary | Should -BeLike "$expected*last run*"
    }

    It 'does not say that nothing was found when no row gets through' {
        Find-NearDuplicate $customers -Threshold 0.6 | Where-Object { $false } | Export-DuplicateReport $page
        Get-Summary | Should -BeLike "*|Rows read|300|*300 rows: $($found.Where({ $_.IsDuplicate }).Count) duplicates*"
        $page | Should -Not -FileContentMatch 'No duplicates'
        @() | Export-DuplicateReport $page
        Get-Summary | Should -BeLike '*|Duplicates|0|Groups|0|*not known*'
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

Describe 'Export-DuplicateReport by fields' {
    BeforeAll {
        # So strict that some true pairs are left apart, whatever the weights.
        $chances = (Find-NearDuplicate $customers -Return Duplicates).MatchProbability | Sort-Object
        $strict = @{ LiteralPath = $customers; MinimumProbability = $chances[5] }
        $live = Find-NearDuplicate @strict
        $supplier = @{
            LiteralPath   = Join-Path $Root 'examples/data/supplier.csv'
            ReferencePath = Join-Path $Root 'examples/data/catalog.csv'
        }
        $joined = Join-NearMatch @supplier -Kind Left

        function Get-Reason($Data, $Row) {
            for ($at = 0; $at -lt $Row[4].Count; $at += 3) {
                @{ Column = $Data.terms[$Row[4][$at]]; Bits = $Row[4][$at + 2] }
            }
        }
    }

    It 'gives each pair the reasons that Compare-Record gives' {
        $live | Export-DuplicateReport $page
        $data = Get-PageData
        $data.columns.name | Should -Be Name, Street, City, Country, Email, Phone
        $keeper, $row = $data.groups[0][0, 1]
        $compared = Compare-Record @strict -Id $row[0], $keeper[0]
        $row[2] | Should -Be ([Math]::Round($compared.MatchProbability, 6))
        (Get-Reason $data $row).ForEach({ "$($_.Column) $($_.Bits)" }) |
            Should -Be $compared.Columns.Where({ [Math]::Abs($_.Evidence) -ge 0.005 }).ForEach({
                "$($_.Column) $([Math]::Round($_.Evidence, 2))"
            })
    }

    It 'lists the likeliest pairs that were left apart, until they are decided' {
        Find-NearDuplicate @strict | Export-DuplicateReport $page -NearMissCount 2 -ExcludeProperty Email
        $page | Should -Not -FileContentMatch '@example'
        $misses = (Get-PageData).nearMisses
        $misses | Should -HaveCount 2
        $misses[0][1][2] | Should -BeGreaterOrEqual $misses[1][1][2]
        $ids = $misses[0][0][0], $misses[0][1][0]
        (Compare-Record @strict -Id $ids).IsMatch | Should -BeFalse

        Set-Content "$TestDrive/apart.csv" 'RowId,KeeperId', ($ids -join ',')
        Find-NearDuplicate @strict -Exception "$TestDrive/apart.csv" | Export-DuplicateReport $page
        (Get-PageData).nearMisses.ForEach({ "$($_[0][0]) $($_[1][0])" }) | Should -Not -Contain "$ids"
        Get-Summary | Should -BeLike '*|Options|-Exception apart.csv|*'
    }

    It 'lets near misses undo no <Name>' -ForEach @(
        @{ Name = 'filter'; Step = { $input | Select-Object -Skip 2 }; HasNearMisses = $false; Secret = 'no secret' }
        @{ Name = 'mask'; Step = { $input | ForEach-Object { $_.Email = 'hidden'; $_ } }
            HasNearMisses = $false; Secret = '@example' }
        @{ Name = 'choice of columns'; Step = { $input | Select-Object * -ExcludeProperty Email }
            HasNearMisses = $true; Secret = '@example' }
    ) {
        Find-NearDuplicate @strict | & $Step | Export-DuplicateReport $page
        $null -ne (Get-PageData).nearMisses | Should -Be $HasNearMisses
        $page | Should -Not -FileContentMatchExactly "$Secret\."
        Get-Summary | Should -BeLike '*|File|customers.csv|*'
    }

    It 'takes dotted paths into nested objects' {
        $nested = Import-Csv $customers | ForEach-Object {
            [pscustomobject]@{ Id = $_.Id; person = [ordered]@{ name = $_.Name; mail = $_.Email }; street = $_.Street }
        }
        $nested | Find-NearDuplicate -Property person.name, street |
            Export-DuplicateReport $page -ExcludeProperty person.mail
        $page | Should -Not -FileContentMatch '@example'
        $data = Get-PageData
        $data.columns.name | Should -Be person.name, street
        (Get-Reason $data $data.groups[0][1]).Column | Should -Contain person.name
    }

    It 'gives the cut and probabilities of a store, and no reasons' {
        $store = @{ Store = "$TestDrive/fields.signfull"; WarningAction = 'Ignore' }
        $null = Find-NearDuplicate $customers @store -MinimumProbability 0.6
        Find-NearDuplicate (Join-Path $Root 'examples/data/today.csv') @store | Export-DuplicateReport $page
        Get-Summary | Should -BeLike '*|Matched|By fields, at a probability of 60% or more|*|Store|fields.signfull|*'
        (Get-PageData).byProbability | Should -BeTrue
        (Get-PageData).groups[0][1] | Should -HaveCount 4
    }

    It 'keeps the probabilities through CSV, beside an input column of that name' {
        $rows = Import-Csv $customers | Select-Object *, @{ Name = 'MatchProbability'; Expression = { 'high' } } |
            Find-NearDuplicate
        $rows | ConvertTo-Csv | ConvertFrom-Csv | Export-DuplicateReport $page
        $data = Get-PageData
        $data.byProbability | Should -BeTrue
        $data.columns.name[-1] | Should -Be MatchProbability
        $data.groups[0][1][2] | Should -Be ([Math]::Round(($rows | Measure-Object MatchProbability_2 -Minimum).Minimum, 6))
        $data.groups[0][1] | Should -HaveCount 4
    }

    It 'lines up the columns of a join, also from some rows of a variable' {
        $matched = $joined.Where({ $_.MatchId })
        $matched | Select-Object -Skip 2 | Export-DuplicateReport $page
        Get-Summary |
            Should -BeLike "*|Rows read|30|Reference rows|60|With a match|$($matched.Count)|*|Reference|catalog.csv|*"
        $data = Get-PageData
        $data.groups | Should -HaveCount ($matched.Count - 2)
        $row, $match = $data.groups[0]
        $line, $column = $matched.Where({ $_.QueryId -eq $row[0] })[0], $data.columns.name.IndexOf('Title / Name')
        $match[0], $row[1][$column], $match[1][$column] | Should -Be $line.MatchId, $line.Title, $line.Name
        (Get-Reason $data $match).Column | Should -Contain Title
    }

    It 'shows a join by cosine, and one that has been through CSV' {
        Join-NearMatch @supplier -Threshold 0.3 -Top 2 | Export-DuplicateReport $page
        $data = Get-PageData
        $data.byProbability, $data.threshold, ($data.groups | Measure-Object { $_.Count } -Maximum).Maximum |
            Should -Be $false, 0.3, 3

        $joined | ConvertTo-Csv | ConvertFrom-Csv | Export-DuplicateReport $page
        $data = Get-PageData
        $row, $match = $data.groups[0]
        $line = $joined.Where({ $_.QueryId -eq $row[0] })[0]
        $row[1].Where({ $_ }) | Should -Be $line.Sku, $line.Title, $line.Maker
        $match[1].Where({ $_ }) | Should -Be $line.Name, $line.Brand, $line.Price
    }

    It 'offers a partner to the rows of a join that have none' {
        $cut = ($joined.MatchProbability.Where({ $_ }) | Sort-Object)[3]
        $alone = Join-NearMatch @supplier -Kind Unmatched -MinimumProbability $cut
        Join-NearMatch @supplier -Kind Unmatched -MinimumProbability $cut | Export-DuplicateReport $page
        $row, $partner = (Get-PageData).nearMisses[0]
        $row[0] | Should -BeIn $alone.QueryId
        $partner[1] | Should -Contain $joined.Where({ $_.QueryId -eq $row[0] }).Name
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
