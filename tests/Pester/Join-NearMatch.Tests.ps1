BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    . "$PSScriptRoot/MadeUpRows.ps1"
    $people = New-Person 100
    $reference = $people[0..79] | Select-Object Id, First, Last, Street, City
    $rows = $people[70..89] | Copy-Person | Select-Object Id, First, Last, Street, City
    $partners = (71..80).ForEach({ "D$_>P$_" })
    $alone = (81..90).ForEach({ "D$_>" })

    function Format-Link { $input.ForEach({ "$($_.QueryId)>$($_.MatchId)" }) }
}

Describe 'Join-NearMatch' {
    It 'gives the rows of kind <_>' -ForEach 'Inner', 'Left', 'Full', 'Unmatched' {
        $expected = @{
            Inner     = $partners
            Left      = $partners + $alone
            Full      = $partners + $alone + (1..70).ForEach({ ">P$_" })
            Unmatched = $alone
        }
        $rows | Join-NearMatch -Reference $reference -Kind $_ | Format-Link | Should -Be $expected[$_]
    }

    It 'gives flat rows, and tells clashing names apart' {
        $joined = $rows | Select-Object Id, Last, Street, @{ Name = 'Similarity'; Expression = { 'own' } } |
            Join-NearMatch -Reference ($reference | Select-Object Id, Last, Street, City) -Property Last, Street |
            Select-Object -First 1
        $joined.PSObject.Properties.Name |
            Should -Be 'Id', 'Last', 'Street', 'InputSimilarity', 'ReferenceId', 'ReferenceLast', 'ReferenceStreet',
                'City', 'QueryId', 'MatchId', 'MatchProbability', 'Similarity'
        $joined.ReferenceLast | Should -Be $people[70].Last
        $joined.MatchProbability | Should -BeGreaterThan 0.5
    }

    It 'lets First and Last meet one Name column, <Name>' -ForEach @(
        @{ Name = 'unasked'; Options = @{} }
        @{ Name = 'as listed'
            Options = @{ Property = 'First', 'Last', 'Street'; ReferenceProperty = 'Kunde', 'Anschrift' } }
    ) {
        $named = $reference | Select-Object Id,
            @{ Name = 'Kunde'; Expression = { "$($_.Last), $($_.First)" } },
            @{ Name = 'Anschrift'; Expression = 'Street' }
        $exact = $people[70..89] |
            Select-Object @{ Name = 'Id'; Expression = { $_.Id -replace 'P', 'D' } }, First, Last, Street
        $exact | Join-NearMatch -Reference $named @Options | Format-Link | Should -Be $partners
        ($exact | New-MatchModel -Reference $named @Options).Columns.Column |
            Should -Be 'First + Last with Kunde', 'Street with Anschrift'
    }

    It "passes over each file's own row numbers, and uses article numbers that both share" {
        $script:number = 0
        $own = { $input | Select-Object *, @{ Name = 'No'; Expression = { (++$script:number) } }; $script:number = 0 }
        ($rows | & $own | New-MatchModel -Reference ($reference | & $own)).Columns.Where({ $_.Column -eq 'No' }).Use |
            Should -Be Ignored
        $shared = { $input | Select-Object *, @{ Name = 'No'; Expression = { $_.Id -replace '\D', 'A-1' } } }
        ($rows | & $shared | New-MatchModel -Reference ($reference | & $shared)).Columns.Where({ $_.Column -eq 'No' }).Use |
            Should -Be Compared
    }

    It 'returns blank and unreadable rows from a left join' {
        Set-Content "$TestDrive/left.jsonl" ($rows[0] | ConvertTo-Json -Compress), '{"Id":"blank"}', '{not json'
        $joined = Join-NearMatch "$TestDrive/left.jsonl" -Reference $reference -Kind Left -ErrorAction SilentlyContinue
        $joined | Should -HaveCount 3
        $joined.MatchId | Should -Be 'P71', $null, $null
    }

    It 'joins only within -GroupBy' {
        $moved = $rows | Select-Object Id, First, Last, Street,
            @{ Name = 'City'; Expression = { $_.Id -eq 'D71' ? 'Nowhere' : $_.City } }
        $moved | Join-NearMatch -Reference $reference -GroupBy City | Format-Link | Should -Be $partners[1..9]
    }

    It 'gives more matches with -Top, and shares out repeats with -OneToOne' {
        $again = $reference[70] | Select-Object @{ Name = 'Id'; Expression = { 'again' } }, First, Last, Street, City
        $twice = $reference + $again
        $rows[0] | Join-NearMatch -Reference $twice -Top 5 | Format-Link | Should -Be 'D71>P71', 'D71>again'
        $thrice = (1..3).ForEach({ $rows[0] | Select-Object First, Last, Street, City })
        ($thrice | Join-NearMatch -Reference $twice -OneToOne).MatchId | Sort-Object | Should -Be 'again', 'P71'
    }

    It 'assigns for the best total, not greedily' {
        $point = {
            $angle = $_ * [Math]::PI / 180
            @{ Id = "at$_"; Point = [double[]] ([Math]::Cos($angle), [Math]::Sin($angle)) }
        }
        $options = @{ Reference = 0, 20 | ForEach-Object $point; Threshold = 0.9 }
        5, -15 | ForEach-Object $point | Join-NearMatch @options | Format-Link | Should -Be 'at5>at0', 'at-15>at0'
        5, -15 | ForEach-Object $point | Join-NearMatch @options -OneToOne | Format-Link | Should -Be 'at5>at20', 'at-15>at0'
    }

    It 'follows decisions by <_>' -ForEach 'Fields', 'Cosine' {
        Set-Content "$TestDrive/answers.csv" 'QueryId,MatchId,Decision', 'D71,P71,NotDuplicate', 'D90,P1,Duplicate'
        $rows | Join-NearMatch -Reference $reference -MatchBy $_ -Decision "$TestDrive/answers.csv" |
            Format-Link | Should -Be ($partners[1..9] + 'D90>P1')
    }

    It 'copes with an empty side' {
        $rows | Join-NearMatch -Reference @() -Kind Left | Should -HaveCount 20
        @() | Join-NearMatch -Reference $reference -Kind Full | Should -HaveCount 80
    }

    It 'refuses <Name>' -ForEach @(
        @{ Name = 'no reference'; Options = @{}; Id = 'MissingParameter' }
        @{ Name = 'columns that share nothing'; Options = @{ Reference = @{ Fruit = 'pear'; Colour = 'green' } }
            Id = 'ColumnMismatch' }
        @{ Name = 'one to one with more'; Options = @{ Reference = 'pear'; OneToOne = $true; Top = 2 }
            Id = 'ConflictingParameters' }
    ) {
        { $rows | Join-NearMatch @Options } | Should -Throw -ErrorId "$Id,*"
    }
}

Describe 'A join of invoices to vendors' {
    It 'gives every spelling its vendor, though a better one has it too' {
        $random = [Random]::new(5)
        $vendors = foreach ($number in 1..60) {
            $trade = ('Systems', 'Catering', 'Electric', 'Logistics', 'Networks')[$random.Next(5)]
            $town = ('Leipzig', 'Dresden', 'Bremen', 'Kassel')[$random.Next(4)]
            [pscustomobject]@{ Id = "V$number"; Name = "$(New-Word $random) $trade GmbH"; City = $town }
        }
        $invoices = foreach ($vendor in $vendors) {
            $spellings = $vendor.Name, ($vendor.Name -replace ' GmbH'), ($vendor.Name -replace 'GmbH', 'GmHb'),
                ($vendor.Name -replace '(...)(.)(.) GmbH', '$1$3$2 GmbH')
            $spellings.ForEach({ [pscustomobject]@{ Vendor = $vendor.Id; Name = $_; City = $vendor.City } })
        }
        $joined = $invoices | Join-NearMatch -Reference $vendors -Property Name, City -Kind Left
        $joined.MatchId | Should -Be $invoices.Vendor
    }

    It 'points to -ReferenceProperty when only the reference lacks a column of -Property' {
        { @{ Payee = 'Quay Books' } | Join-NearMatch -Reference @{ Vendor = 'Quay Books' } -Property Payee } |
            Should -Throw "*Give the reference's own names to -ReferenceProperty." -ErrorId 'ColumnNotFound,*'
    }
}
