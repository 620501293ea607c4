BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    . "$PSScriptRoot/MadeUpRows.ps1"

    function Get-Set { $input | Find-NearDuplicate @args | Format-Set }

    function Add-Column([string] $Name, [scriptblock] $Value) {
        $random, $number = [Random]::new(7), 0
        $input | ForEach-Object { $number++; $_ | Select-Object *, @{ Name = $Name; Expression = $Value.GetNewClosure() } }
    }

    function Get-Ignored { ($input | New-MatchModel @args).Columns.Where({ $_.Use -eq 'Ignored' }).Column }

    # Rows X1, X2, ... after a hundred titles of made-up words.
    function New-Title([string[]] $Titles, [scriptblock] $Background) {
        $random = [Random]::new(3)
        (1..100).ForEach({ [pscustomobject]@{ Id = "B$_"; Title = & $Background $random } })
        (1..$Titles.Count).ForEach({ [pscustomobject]@{ Id = "X$_"; Title = $Titles[$_ - 1] } })
    }
}

Describe 'Matching people by fields' {
    It 'handles <Name>' -ForEach @(
        @{ Name = 'spouses and flatmates'; Columns = 'First', 'Last', 'Street', 'City'; Expected = @(); Lines = @(
                'X1,Martin,Ashgrove,41 Juniper Court,Tulsa', 'X2,Sandra,Ashgrove,41 Juniper Court,Tulsa'
                'X3,Lena,Vasquez,77 Mill Row,Boise', 'X4,Hiro,Tanabe,77 Mill Row,Boise'
                'X5,Oluwaseun,Adeyemi,3 Heron Way,Reno', 'X6,Folasade,Adeyemi,3 Heron Way,Reno') }
        @{ Name = 'twins'; Columns = 'First', 'Last', 'Street', 'City', 'Born'; Expected = @(); Lines = @(
                'X1,Maria,Ashgrove,41 Juniper Court,Tulsa,1990-04-02', 'X2,Mario,Ashgrove,41 Juniper Court,Tulsa,1990-04-02'
                'X3,Noah,Okonedo,9 Pine Loop,Reno,1985-01-17', 'X4,Ethan,Okonedo,9 Pine Loop,Reno,1985-01-17') }
        @{ Name = 'a father and his son'; Columns = 'First', 'Last', 'Street', 'City', 'Born'; Expected = @(); Lines = @(
                'X1,Martin,Ashgrove Sr.,41 Juniper Court,Tulsa,1951-04-02',
                'X2,Martin,Ashgrove Jr.,41 Juniper Court,Tulsa,1984-11-23'
                'X3,Oscar,Okonedo,9 Pine Loop,Reno,1949-07-30', 'X4,Oscar,Okonedo,9 Pine Loop,Reno,1977-02-11') }
        @{ Name = 'generations without birth dates'; Columns = 'First', 'Last', 'Street', 'City'; Expected = @(); Lines = @(
                'X1,Martin,Ashgrove Sr.,41 Juniper Court,Tulsa', 'X2,Martin,Ashgrove Jr.,41 Juniper Court,Tulsa') }
        @{ Name = 'nicknames, initials and swapped names'
            Columns = 'First', 'Last', 'Street', 'City'; Expected = 'X1+X2', 'X3+X4', 'X5+X6'; Lines = @(
                'X1,Robert,Ashgrove,41 Juniper Court,Tulsa', 'X2,Bob,Ashgrove,41 Juniper Ct,Tulsa'
                'X3,Gwen,Okonedo,9 Pine Loop,Reno', 'X4,G.,Okonedo,9 Pine Loop,Reno'
                'X5,Lena,Vasquez,77 Mill Row,Boise', 'X6,Vasquez,Lena,77 Mill Row,Boise') }
        @{ Name = 'phones and dates in other spellings'
            Columns = 'First', 'Last', 'Phone', 'Born'; Expected = @('X1+X2+X3'); Lines = @(
                'X1,Gwen,Okonedo,918-331-7742,1980-04-23', 'X2,Gwen,Okonedo,+1 (918) 331 7742,23/04/1980',
                'X3,G,Okonedo,918.331.7742 x12,23 Apr 1980') }
        @{ Name = 'one e-mail address and little else'
            Columns = 'First', 'Last', 'Email', 'Phone', 'Street', 'City'; Expected = 'X1+X2', 'X3+X4'; Lines = @(
                'X1,Gwen,Okonedo,gwen.o77@example.com,918-331-7742,9 Pine Loop,Reno', 'X2,,,gwen.o77@example.com,,,'
                'X3,Mei,Chan,mei.chan@example.org,402-771-2093,5 Heron Way,Omaha',
                'X4,Mei,Chan,mei.chan@example.org,520-348-6610,1808 Cactus Parkway,Tucson') }
        @{ Name = 'a move, known by e-mail or phone'; Expected = 'X1+X2', 'X3+X4'
            Columns = 'First', 'Last', 'Email', 'Phone', 'Street', 'Zip', 'City'; Lines = @(
                'X1,Noah,Rossi,noah31@example.org,,47 Kirk Way,80311,Reno',
                'X2,Noah,Rossi,noah31@example.org,,19 Field St,10147,Boise'
                'X3,Mei,Wang,,402-771-2093,126 Mozart St,20373,Omaha',
                'X4,Mei,Wang,,402-771-2093,23 Meadow Way,80335,Tucson') }
        @{ Name = 'namesakes born years apart'; Columns = 'First', 'Last', 'Born', 'City'; Expected = @(); Lines = @(
                'X1,Gwen,Okonedo,1980-04-23,Reno', 'X2,Gwen,Okonedo,1987-11-02,Reno') }
        @{ Name = 'strangers who share fillers'; Columns = 'First', 'Last', 'Email', 'Phone'; Expected = @(); Lines = @(
                'X1,Gwen,Okoro,noemail@noemail.example,000-000-0000', 'X2,Tobias,Lund,noemail@noemail.example,000-000-0000'
                'X3,Raj,Patel,not provided,not provided', 'X4,Ann,Wu,not provided,not provided',
                'X5,Bo,Kim,N/A,N/A', 'X6,Al,Fox,N/A,N/A') }
    ) {
        New-Contact $Columns $Lines | Get-Set | Should -Be (@($Planted) + $Expected)
    }

    It 'takes a value that strangers share for a filler' {
        $rows = New-Contact First, Last, Email, Phone
        $rows[20..31].ForEach({ $_.Email = 'desk@firm.example'; $_.Phone = 'ask reception' })
        $columns = ($rows | New-MatchModel).Columns
        $columns.Fillers | Should -Be 'desk@firm.example', 'ask reception'
        $rows | Get-Set | Should -Be $Planted
    }

    It 'takes more fillers from -BlankValue' {
        $rows = 'Harbour Cafe,ask Ann', 'Harbour Cafe,', 'Quay Books,ask Ann' | ConvertFrom-Csv -Header Name, Note
        ($rows | Find-NearDuplicate -Property Name, Note -BlankValue 'Ask Ann' -Return Duplicates).Similarity | Should -Be 1
        ($rows | Find-NearDuplicate -Threshold 1 -BlankValue 'Ask Ann' -Return Duplicates).RowId | Should -Be 2
    }

    It 'lets -MatchOn settle a match, but not by a filler' {
        $lines = 'X1,Gwen,Okonedo,9 Pine Loop,555-010-7742', 'X2,Tobias,Lund,77 Mill Row,(555) 010 7742',
            'X3,Raj,Patel,5 Heron Way,N/A', 'X4,Ann,Wu,8 Elm Close,N/A'
        $rows = New-Contact First, Last, Street, Phone $lines
        $rows | Get-Set | Should -Be $Planted
        $rows | Get-Set -MatchOn Phone | Should -Be (@($Planted) + 'X1+X2')
    }

    It 'merges no strangers when a name weighs <_>' -ForEach 2, 20 {
        New-Contact First, Last, Street, City | Get-Set -Weight @{ First = $_ } | Should -Be $Planted
    }

    It 'makes a weighted column count for more' {
        $rows = New-Contact First, Last, Email, Street 'X1,Gwen,Okonedo,gwen@mail.example,9 Pine Loop',
            'X2,Gwen,Okonedo,gwen@mail.example,77 Mill Row'
        $rows | Get-Set | Should -Contain 'X1+X2'
        $rows | Get-Set -Weight @{ Street = 30 } | Should -Not -Contain 'X1+X2'
    }

    It 'keeps the most complete row, then the commonest spelling, then the earlier' {
        $lines = 'X1,Gwen,Okonedo,gwen.o@example.com,N/A', 'X2,Gwen,Okonedo,gwen.o@example.com,918-331-7742',
            'Y1,Mei,Chann,mei@example.org,402-771-2093', 'Y2,Mei,Chan,mei@example.org,402-771-2093',
            'Y3,Mei,Chan,mei@example.org,402-771-2093'
        $keepers = (New-Contact First, Last, Email, Phone $lines | Find-NearDuplicate).KeeperId -match '^[XY]' |
            Select-Object -Unique
        $keepers | Should -Be 'X2', 'Y2'
    }
}

Describe 'A list of addresses' {
    It 'tells the flats of one street apart' {
        $flats = 'Flat 1 23 High Street', 'Flat 12 3 High Street', 'Flat 2 23 High Street',
            'Flat 1 23 High St', '9 Mill Lane'
        $flats.ForEach({ [pscustomobject]@{ Name = 'Occupier'; Address = $_ } }) | Get-Set | Should -Be '1+4'
    }
}

Describe 'A range of goods made of few words' {
    It 'matches a reordered title, and no other size or brand' {
        $random = [Random]::new(2)
        $goods = foreach ($brand in 'Acme', 'Nordic', 'Vega', 'Orion', 'Delta', 'Summit') {
            foreach ($kind in 'Olive Oil', 'Green Tea', 'Shampoo', 'Orange Juice') {
                foreach ($size in '250 ml', '500 ml', '1.5 l', '5 l') {
                    @{ Title = "$brand $kind $size"; Again = "$kind $size - $brand"; Price = $random.Next(100, 3000) / 100 }
                }
            }
        }
        $rows = foreach ($number in 1..96) {
            [pscustomobject]@{ Id = "P$number"; Title = $goods[$number - 1].Title; Price = $goods[$number - 1].Price }
        }
        $copied = 3, 18, 40, 57, 70, 93
        $rows += foreach ($number in $copied) {
            [pscustomobject]@{ Id = "D$number"; Title = $goods[$number - 1].Again; Price = $goods[$number - 1].Price }
        }
        $rows | Get-Set | Should -Be ($copied.ForEach({ "D$_+P$_" }) | Sort-Object)
    }
}

Describe 'Bookkeeping' {
    It 'ignores <Name>' -ForEach @(
        @{ Name = 'GUIDs'; Column = 'c7'; Value = { [guid]::NewGuid() } }
        @{ Name = 'running numbers'; Column = 'c7'; Value = { "AC-$(100000 + $number)" } }
        @{ Name = 'random keys'; Column = 'c7'; Value = { '003' + $random.GetString('abcdefghABCDEFGH0123456789', 15) } }
        @{ Name = 'etags'; Column = 'c7'; Value = { 'W/"{0}"' -f $random.Next(1e8, 1e9) } }
        @{ Name = 'times'; Column = 'c7'; Value = { ([datetime] '2022-01-01').AddSeconds($random.Next(1e8)).ToString('s') } }
        @{ Name = 'German dates of change'; Column = 'Geändert am'
            Value = { ([datetime] '2022-01-01').AddDays($random.Next(900)).ToString('dd.MM.yyyy') } }
        @{ Name = 'owners'; Column = 'Owner'; Value = { ('Inside Sales', 'Field Team', 'Web Form')[$random.Next(3)] } }
        @{ Name = 'a status with no name'; Column = 'c7'
            Value = { (-split 'Open Won Lost Parked New Cold Warm Hot')[$random.Next(8)] } }
    ) {
        $rows = New-Contact First, Last, Email, Street | Add-Column $Column $Value
        $rows | Get-Ignored | Should -Be $Column
        $rows | Get-Set | Should -Be $Planted
    }

    It 'compares a column that -Property names, whatever it looks like' {
        New-Contact First, Last | Add-Column Key { [guid]::NewGuid() } | Get-Ignored -Property First, Last, Key |
            Should -BeNullOrEmpty
    }

    It 'takes a serial number for evidence' {
        $random = [Random]::new(5)
        $rows = foreach ($number in 1..80) {
            $serial = $random.GetString('ABCDEFGHJK0123456789', 7)
            [pscustomobject]@{ c1 = ('Latitude 5420', 'ThinkPad T14')[$number % 2]; c2 = $serial; c3 = 'Leeds' }
        }
        $rows + [pscustomobject]@{ c1 = 'LATITUDE 5420'; c2 = $rows[1].c2; c3 = '' } | Get-Set | Should -Be '2+81'
    }

    It 'takes the date and sign of a payment for evidence' {
        $random = [Random]::new(5)
        $rows = foreach ($number in 1..100) {
            $date = '2025-{0:00}-{1:00}' -f $random.Next(1, 13), $random.Next(1, 29)
            "B$number,$date,{0} Ltd,{1}.{2:00}" -f (New-Word $random), $random.Next(900), $random.Next(100)
        }
        $rows += (1..4).ForEach({ "R$_,2025-0$_-01,Juniper Lettings,950.00" })
        $rows += 'X1,2025-02-12,Fizzo Drinks,(84.10)', 'X2,2025-02-12,Fizzo Drinks,84.10',
            'X3,2025-02-13,Gripwell,310.75-', 'X4,2025-02-13,Gripwell,310.75',
            'X5,2025-01-12,Voltix Energy,12.50', 'X6,2025-01-12,Voltix Energy,1250',
            'X7,2025-03-03,Orvix Freight,-$45.00', 'X8,2025-03-03,ORVIX FREIGHT,-$45.00'
        $payments = $rows | ConvertFrom-Csv -Header Id, Date, Payee, Amount
        $payments | Get-Set | Should -Be 'X7+X8'
        $payments | Get-Set -Threshold 1 | Should -Be 'X7+X8'
    }

    It 'masks times and request ids in lines of a log' {
        $messages = 'Timeout calling payment gateway', 'User login failed: bad password',
            'Disk quota exceeded on volume', 'Certificate validation failed',
            'Mail relay refused connection', 'Deadlock detected in orders table'
        $lines = foreach ($number in 0..119) {
            $time = ([datetime] '2024-01-01').AddSeconds(7919 * $number)
            '{0:s}Z ERROR [req {1}] {2}' -f $time, [guid]::NewGuid(), $messages[$number % 6]
        }
        $lines | Find-NearDuplicate -Return Unique | Should -Be $lines[0..5]
    }

    It 'warns of a key when matching by cosine' {
        $null = New-Contact First, Last | Add-Column Key { [guid]::NewGuid() } |
            Find-NearDuplicate -MatchBy Cosine -WarningVariable warned 3>$null
        "$warned" | Should -Match "'Key'.*-ExcludeProperty"
    }
}

Describe 'Matching things by fields' {
    It 'knows company suffixes, and that they say little' {
        $firms = 'Zenko Inc', 'Zenko Incorporated', 'Blue Jay Ltd', 'Blue Jay Limited',
            'KPR International Corporation', 'BLM International Corporation'
        $trades = 'Brewing Ltd', 'Plastics LLC', 'Freight Co', 'Foods Inc'
        New-Title $firms { "$(New-Word $args[0]) $($trades[$args[0].Next(4)])" } |
            Get-Set | Where-Object { $_ -match 'X' } | Should -Be 'X1+X2', 'X3+X4'
    }

    It 'finds nothing in a list of five different firms' {
        'Acme Corporation', 'Umbrella Corporation', 'Globex Inc', 'Initech Inc', 'Stark Industries' |
            Get-Set | Should -BeNullOrEmpty
    }

    It 'tells models and sizes apart' {
        $titles = 'Vistara LED TV QX-42TB710', 'Vistara LED TV QX-55TB710',
            'Orvix Router AB-17KD204', 'ORVIX router AB17KD204',
            'Fizzo Cola 1.5L', 'Fizzo Cola 15L', 'Fizzo Cola 1.5 L'
        $otherTitle = {
            $product = "$(New-Word $args[0]) $(('Camera', 'Monitor', 'Printer')[$args[0].Next(3)])"
            "$product EG-$($args[0].Next(10, 99))WS$($args[0].Next(100, 999))"
        }
        New-Title $titles $otherTitle | Get-Set | Should -Be 'X3+X4', 'X5+X7'
    }

    It 'tells numbered hosts apart' {
        $hosts = foreach ($site in 'lon', 'fra') {
            foreach ($role in 'web', 'db', 'mail') { (1..8).ForEach({ "$site-${role}0$_.corp.example.com" }) }
        }
        $hosts + 'LON-WEB01.CORP.EXAMPLE.COM' | Get-Set | Should -Be '1+49'
    }

    It 'does not merge tickets for their footer' {
        $footer = 'This message and any attachments are confidential. ' +
            'If you received it in error, tell the sender and delete every copy.'
        $tickets = "Tray two is stuck. $footer", "It cuts out hourly. $footer"
        New-Title $tickets { (1..6).ForEach({ New-Word $random }) -join ' ' } | Get-Set | Should -BeNullOrEmpty
    }

    It 'keeps numbers whole in a search of reference rows' {
        $catalog = 'Fizzo Cola 15L', 'Fizzo Cola 1.5 L', 'gateway 10.11.1.5', 'Gateway: 10.1.11.5',
            'Flat 12, 3 High St', 'Flat 1, 23 High Street'
        $queries = 'Fizzo Cola 1.5L', 'gateway 10.1.11.5', 'Flat 1, 23 High St'
        ($queries | Find-NearestNeighbor -Reference $catalog -Top 1).MatchId | Should -Be 2, 4, 6
    }
}

Describe 'A run by fields' {
    BeforeAll { $rows = New-Contact First, Last, Email | Add-Column Key { [guid]::NewGuid() } }

    It 'says what it did, also when it finds nothing' {
        $said = ($rows | Where-Object Id -Like P* | Find-NearDuplicate -Verbose 4>&1 6>&1) -join "`n"
        $said | Should -Match '120 rows: no duplicates\.\s+Compared: First, Last, Email\s+Ignored: Key \(GUIDs\)'
    }

    It 'tells the threshold that cosine would choose' {
        $told = 'Fields', 'Cosine' | ForEach-Object {
            $null = $rows | Find-NearDuplicate -MatchBy $_ -InformationVariable said 3>$null
            [regex]::Match("$said", '-Threshold (0\.\d+)').Value
        }
        $told[0] | Should -Not -BeNullOrEmpty
        $told[0] | Should -Be $told[1]
    }

    It 'finds fewer duplicates as -MinimumProbability rises' {
        $pairs = $rows | Find-NearDuplicate -Return Pairs
        $middle = ($pairs.MatchProbability | Sort-Object)[5]
        ($rows | Find-NearDuplicate -Return Pairs -MinimumProbability ($middle - 1e-7)).MatchProbability | Sort-Object |
            Should -Be ($pairs.MatchProbability -ge $middle | Sort-Object)
    }

    It 'gives way to an input column called MatchProbability' {
        $found = 'Harbour Cafe,a', 'Harbour Cafe,b' | ConvertFrom-Csv -Header Name, MatchProbability |
            Find-NearDuplicate -Property Name
        $found.MatchProbability | Should -Be 'a', 'b'
        $found[1].MatchProbability_2 | Should -BeGreaterThan 0.99
    }

    It 'refuses <Name>' -ForEach @(
        @{ Name = 'a threshold'; Options = @{ MatchBy = 'Fields'; Threshold = 0.8 }; Id = 'ConflictingParameters' }
        @{ Name = 'a probability by cosine'; Options = @{ MatchBy = 'Cosine'; MinimumProbability = 0.8 }
            Id = 'ConflictingParameters' }
        @{ Name = 'a probability of 90'; Options = @{ MinimumProbability = 90 }; Id = 'ValueOutOfRange' }
        @{ Name = 'a missing column to match on'; Options = @{ MatchOn = 'Tax' }; Id = 'ColumnNotFound' }
        @{ Name = 'a weight for a missing column'; Options = @{ Weight = @{ Tax = 2 } }; Id = 'InvalidWeight' }
    ) {
        { $rows | Find-NearDuplicate @Options } | Should -Throw -ErrorId "$Id,*"
    }
}

Describe 'An inventory' {
    BeforeAll {
        $random = [Random]::new(3)
        $machines = foreach ($number in 1..200) {
            [pscustomobject]@{
                Id     = "M$number"
                Host   = 'ber-lt-{0:0000}' -f $random.Next(10000)
                Serial = '{0:X8}' -f $random.Next()
                MAC    = '3C:52:82:{0:X2}:{1:X2}:{2:X2}' -f $random.Next(256), $random.Next(256), $random.Next(256)
                Model  = ('Latitude 5440', 'EliteBook 840', 'ThinkPad T14')[$random.Next(3)]
                User   = (New-Word $random).ToLower()
            }
        }
        function Copy-Machine([psobject] $Machine) { $Machine | Select-Object * | ForEach-Object { $_.Id = 'copy'; $_ } }
    }

    It 'reads a MAC address as one value with <_> between its digits' -ForEach "''", "'-'" {
        $copy = Copy-Machine $machines[0]
        $copy.MAC = $copy.MAC.Replace(':', $_.Trim("'")).ToLower()
        $columns = ($machines + $copy | Compare-Record -Id copy, M1).Columns
        $columns.Where({ $_.Column -eq 'MAC' }).Agreement | Should -Be 'Same'
    }

    It 'knows a machine with a new name and user by its serial number and MAC address' {
        $copy = Copy-Machine $machines[0]
        $copy.Host, $copy.User = 'muc-ws-7731', 'pfenwick'
        $machines + $copy | Get-Set | Should -Be 'copy+M1'
    }
}
