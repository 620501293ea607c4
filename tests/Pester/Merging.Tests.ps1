BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $rows = @'
Id,Name,Email,Phone,Zip,Tag,Spent,ModifiedOn
1,Harbour Cafe,desk@harbour.example,N/A,,lunch,9.50,25/01/2024
2,Harbour Cafe Ltd,desk@harbour.example,01947 602211,,Lunch,120,03/02/2024
3,Harbour Cafe,desk@harbour.example,01947 880044,YO21 3PU,coffee,80,01/12/2023
4,Quay Books,shop@quay.example,unknown,,,,
'@ | ConvertFrom-Csv
    $same = @{ Property = 'Email' }
}

Describe 'Choosing the keeper by <_>' -ForEach 'Fields', 'Cosine' {
    BeforeAll { $by = $same + @{ MatchBy = $_ } }

    It 'keeps row <Keeper> with <Name>' -ForEach @(
        @{ Name = 'the most values'; Keeper = 3; Options = @{ Keep = 'MostComplete' } }
        @{ Name = 'the latest date'; Keeper = 2; Options = @{ KeepBy = 'ModifiedOn' } }
        @{ Name = 'the earliest date'; Keeper = 3; Options = @{ KeepBy = 'ModifiedOn'; KeepLeast = $true } }
        @{ Name = 'the greatest number'; Keeper = 2; Options = @{ KeepBy = 'Spent' } }
        @{ Name = 'the least value, which no blank is'; Keeper = 3; Options = @{ KeepBy = 'Zip'; KeepLeast = $true } }
    ) {
        ($rows | Find-NearDuplicate @by @Options).KeeperId | Should -Be $Keeper, $Keeper, $Keeper
    }
}

Describe '-KeepBy' {
    It 'allows for time zones' {
        $times = '2024-03-01T09:00:00+05:00', '2024-03-01T06:00:00Z' | ForEach-Object { @{ Name = 'Harbour Cafe'; At = $_ } }
        ($times | Find-NearDuplicate -Property Name -KeepBy At)[0].KeeperId | Should -Be 2
    }

    It 'warns of dates that read both ways, and follows -Culture' {
        $dates = '03/04/2024', '04/03/2024' | ForEach-Object { @{ Name = 'Harbour Cafe'; At = $_ } }
        ($dates | Find-NearDuplicate -Property Name -KeepBy At -WarningVariable warned 3>$null)[0].KeeperId | Should -Be 2
        "$warned" | Should -Match '-Culture'
        ($dates | Find-NearDuplicate -Property Name -KeepBy At -Culture en-GB -WarningAction Stop)[0].KeeperId | Should -Be 1
    }
}

Describe '-Return Merged' {
    It "fills the keeper's blanks and fillers, and lists the ids" {
        $rows | Find-NearDuplicate @same -Return Merged -Keep First | ConvertTo-Csv -UseQuotes Never | Should -Be @(
            'Id,Name,Email,Phone,Zip,Tag,Spent,ModifiedOn,MergedIds'
            '1,Harbour Cafe,desk@harbour.example,01947 602211,YO21 3PU,lunch,9.50,25/01/2024,1; 2; 3'
            '4,Quay Books,shop@quay.example,unknown,,,,,4')
    }

    It 'adds to the ids of an earlier merge, <Way>' -ForEach @{ Way = 'piped' }, @{ Way = 'in a file' } {
        $again = $rows[0] | Select-Object @{ n = 'Id'; e = { '5' } }, * -ExcludeProperty Id
        $once = @($rows | Find-NearDuplicate @same -Return Merged -Keep First) + $again
        if ($Way -eq 'piped') { $twice = $once | Find-NearDuplicate @same -Return Merged -Keep First }
        else {
            $once | Export-Csv "$TestDrive/merged.csv"
            Find-NearDuplicate "$TestDrive/merged.csv" @same -Return Merged -Keep First -OutFile "$TestDrive/merged.csv"
            $twice = Import-Csv "$TestDrive/merged.csv"
        }
        $twice.ForEach({ "$($_.MergedIds)" -replace '\D+', ' ' }) | Should -Be '1 2 3 5', '4'
        $twice[0].PSObject.Properties.Name -like 'Merged*' | Should -Be 'MergedIds'
    }

    It 'gives <Column> the <Rule> value' -ForEach @(
        @{ Column = 'Name'; Rule = 'Longest'; Expected = 'Harbour Cafe Ltd' }
        @{ Column = 'Tag'; Rule = 'Commonest'; Expected = 'lunch' }
        @{ Column = 'Tag'; Rule = 'All'; Expected = 'coffee; lunch' }
        @{ Column = 'Phone'; Rule = 'Latest'; Expected = '01947 602211' }
        @{ Column = 'Spent'; Rule = 'Greatest'; Expected = '120' }
        @{ Column = 'Spent'; Rule = 'Least'; Expected = '9.50' }
    ) {
        $merged = $rows |
            Find-NearDuplicate @same -Return Merged -KeepBy ModifiedOn -KeepLeast -MergeRule @{ $Column = $Rule }
        $merged[0].$Column | Should -BeExactly $Expected
        $merged[0].MergedIds | Should -Be 3, 1, 2
    }

    It 'refuses <Name>' -ForEach @(
        @{ Name = 'an unknown rule'; Options = @{ Return = 'Merged'; MergeRule = @{ Tag = 'Nicest' } }
            Id = 'ValueOutOfRange' }
        @{ Name = 'a rule for a missing column'; Options = @{ Return = 'Merged'; MergeRule = @{ Fax = 'All' } }
            Id = 'ColumnNotFound' }
        @{ Name = 'a rule without merging'; Options = @{ MergeRule = @{ Tag = 'All' } }; Id = 'ConflictingParameters' }
        @{ Name = 'a missing column to keep by'; Options = @{ KeepBy = 'Fax' }; Id = 'ColumnNotFound' }
    ) {
        { $rows | Find-NearDuplicate @Options } | Should -Throw -ErrorId "$Id,*"
    }
}

Describe 'A given name beside its initial' {
    BeforeAll {
        $pair = @'
Id,FirstName,LastName,Email,ModifiedOn
1,L.,Wagner,lena.wagner@mail.example,2024-05-01
2,Lena,Wagner,lena.wagner@mail.example,2023-01-01
'@ | ConvertFrom-Csv
    }

    It 'makes its row the more complete' {
        ($pair | Find-NearDuplicate -MatchOn Email).KeeperId | Should -Be 2, 2
    }

    It 'is not seen in a Chinese name of one character' {
        $names = $pair | Select-Object *
        $names[0].FirstName, $names[1].FirstName = "`u{4F1F}", "`u{4F1F}`u{4F1F}"
        ($names | Find-NearDuplicate -MatchOn Email).KeeperId | Should -Be 1, 1
    }

    It 'goes into the merged record, whichever row is kept' {
        $merged = $pair | Find-NearDuplicate -MatchOn Email -KeepBy ModifiedOn -Return Merged
        "$($merged.Id) $($merged.FirstName)" | Should -Be '1 Lena'
    }
}
