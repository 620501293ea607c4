BeforeAll {
    . "$PSScriptRoot/Common.ps1"

    function Get-Duplicate { ($input | Find-NearDuplicate -Return Duplicates @args 6>$null | ForEach-Object { "$($_.RowId)>$($_.KeeperId)" }) -join ' ' }
}

Describe 'Matching text with no options' {
    It 'handles <Name>' -ForEach @(
        @{ Name = 'two spellings of a contact'; Expected = '2>1'; Lines = 'John Smith,12 High Street,Leeds', 'Jon Smith,12 High St,Leeds' }
        @{ Name = 'two contacts in one town'; Expected = ''; Lines = 'John Smith,12 High Street,Leeds', 'Mary Jones,7 Mill Street,Leeds' }
        @{ Name = 'three spellings and nothing else'; Expected = '2>1 3>1'
            Lines = 'Harbour Cafe,4 Quay Road,Whitby', 'Harbor Cafe,4 Quay Road,Whitby', 'Harbour Café,4 Quay Rd,Whitby' }
        @{ Name = 'a few names'; Expected = '2>1 5>4'; Lines = 'Katherine Johnson,,', 'Catherine Johnson,,', 'Mary Jackson,,', 'Smith John,,', 'John Smith,,' }
        @{ Name = 'one duplicate among colleagues'; Expected = '2>1'; Lines = @(
                'Alice Johnson,alice.johnson@example.com,Springfield USA', 'Alice Jonson,alice.johnson@example.com,Springfield'
                'Bob Lee,bob@example.com,Springfield USA', 'Ann Wu,ann@example.com,Springfield USA', 'Carl Diaz,carl@example.com,Springfield USA') }
        @{ Name = 'three colleagues'; Expected = ''
            Lines = 'Bob Lee,bob@example.com,Springfield USA', 'Ann Wu,ann@example.com,Springfield USA', 'Carl Diaz,carl@example.com,Springfield USA' }
        @{ Name = 'rows from a template'; Expected = ''; Lines = (1..30).ForEach({ "Invoice number $_,for services,paid" }) }
        @{ Name = 'text without spaces'; Expected = '2>1'
            Lines = '東京都千代田区丸の内一丁目九番一号,,', '東京都千代田区丸ノ内一丁目九番一号,,', '大阪府大阪市北区梅田三丁目一番一号,,' }
    ) {
        $Lines | ConvertFrom-Csv -Header A, B, C | Get-Duplicate | Should -Be $Expected
    }

    It 'finds nothing once the sample is cut to one row a person' {
        Import-Csv "$Root/examples/data/labelled.csv" | Sort-Object Person -Unique | Get-Duplicate -ExcludeProperty Person | Should -Be ''
    }
}

Describe 'Matching vectors that share an offset' {
    It 'warns, and tells them apart with -Standardize' {
        $random = [Random]::new(1)
        $rows = (1..40).ForEach({ @{ Reading = [double[]] (1..24).ForEach({ 100 + $random.NextDouble() }) } })
        $rows += @{ Reading = [double[]] $rows[0].Reading.ForEach({ $_ + 0.01 }) }

        $null = $rows | Find-NearDuplicate -WarningVariable warnings -WarningAction SilentlyContinue
        "$warnings" | Should -Match '-Standardize'
        $rows | Get-Duplicate -Standardize -WarningAction Stop | Should -Be '41>1'
    }
}
