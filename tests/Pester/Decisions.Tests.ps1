BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    . "$PSScriptRoot/MadeUpRows.ps1"
    $rows = New-Contact First, Last, Email, Street

    function Save-Decision([string[]] $Lines) {
        $path = "$TestDrive/$([guid]::NewGuid()).csv"
        Set-Content $path (@('QueryId,MatchId,Decision') + $Lines)
        $path
    }

    # Chains of two branches each, which share a name and a phone number and differ in their street.
    function New-Branch([int] $Seed, [string] $Prefix) {
        $random = [Random]::new($Seed)
        foreach ($chain in 1..80) {
            $name = "$(New-Word $random) $(New-Word $random)"
            $phone = "555-$($random.Next(100, 999))-$($random.Next(1000, 9999))"
            foreach ($branch in $chain -le 40 ? 'a', 'b' : 'a') {
                $street = "$($random.Next(1, 900)) $(New-Word $random) Road"
                [pscustomobject]@{ Id = "$Prefix$chain$branch"; Name = $name; Phone = $phone; Street = $street }
            }
        }
    }
}

Describe '-Decision by <_>' -ForEach 'Fields', 'Cosine' {
    BeforeAll { $by = @{ MatchBy = $_; WarningAction = 'SilentlyContinue' } }

    It 'joins and parts its own pairs' {
        $file = Save-Decision 'P50,P60,Duplicate', 'D1,P1,NotDuplicate'
        $sets = $rows | Find-NearDuplicate @by -Decision $file | Format-Set
        $sets | Should -Contain 'P50+P60'
        $sets | Should -Not -Contain 'D1+P1'
        $sets | Should -Contain 'D2+P2'
    }

    It 'lets the later line win, and warns' {
        $file = Save-Decision 'D1,P1,NotDuplicate', 'P1,D1,Duplicate'
        $rows | Find-NearDuplicate @by -Decision $file -WarningVariable warned | Format-Set | Should -Be $Planted
        "$warned" | Should -Match 'row 2: .* contradicts'
    }

    It 'warns of answers that contradict each other through a third row' {
        $file = Save-Decision 'P50,P60,NotDuplicate', 'P50,P70,Duplicate', 'P60,P70,Duplicate'
        $rows | Find-NearDuplicate @by -Decision $file -WarningVariable warned | Format-Set | Should -Contain 'P50+P60+P70'
        "$warned" | Should -Match 'contradict each other'
    }

    It 'warns of an id that no row has' {
        $rows | Find-NearDuplicate @by -Decision (Save-Decision 'P1,Nobody,Duplicate') -WarningVariable warned |
            Format-Set | Should -Be $Planted
        "$warned" | Should -Match "'Nobody' names an id that no row has"
    }

    It 'parts exact repeats' {
        'pear tree', 'pear tree', 'plum' | Find-NearDuplicate @by -Decision (Save-Decision '1,2,NotDuplicate') |
            Should -BeNullOrEmpty
    }

    It 'keeps the row that a line chooses' {
        Set-Content "$TestDrive/keep.csv" 'RowId,KeeperId,Decision,Keep', 'P1,D1,Duplicate,True'
        ($rows | Find-NearDuplicate @by -Decision "$TestDrive/keep.csv" | Where-Object RowId -EQ P1).KeeperId | Should -Be D1
    }
}

Describe 'Answers' {
    It 'teach that branches are <Word>, also to a later file with other ids' -ForEach @(
        @{ Word = 'Duplicate'; Expected = 40 }
        @{ Word = 'NotDuplicate'; Expected = 0 }
    ) {
        $file = Save-Decision (1..12).ForEach({ "M${_}a,M${_}b,$Word" })
        @(New-Branch 1 M | Find-NearDuplicate -Decision $file -Return Duplicates).Count | Should -Be $Expected
        $model = New-Branch 1 M | New-MatchModel -Decision $file
        @(New-Branch 2 N | Find-NearDuplicate -Model $model -Return Duplicates).Count | Should -Be $Expected
    }

    It 'that are wrong bind their own pair, and spoil no other' {
        $file = Save-Decision @('D1,P1,NotDuplicate'; (2..6).ForEach({ "D$_,P$_,Duplicate" }))
        $rows | Find-NearDuplicate -Decision $file | Format-Set | Should -Be ($Planted -ne 'D1+P1')
    }

    It 'teach nothing under -Exception' {
        $file = Save-Decision (1..12).ForEach({ "M${_}a,M${_}b,NotDuplicate" })
        (New-Branch 1 M | New-MatchModel -Exception $file).AnswerCount | Should -Be 0
    }
}

Describe 'Get-MatchQuestion' {
    It 'gives the same questions each time, each about other rows, and none twice' {
        $branches = New-Branch 1 M
        $first = $branches | Get-MatchQuestion -Count 10
        $first | Should -HaveCount 10
        ($branches | Get-MatchQuestion -Count 10).QueryId | Should -Be $first.QueryId
        $first.QueryId + $first.MatchId | Select-Object -Unique | Should -HaveCount 20
        $first[0].QueryRow.Id | Should -Be $first[0].QueryId

        $asked = $first.ForEach({ "$($_.QueryId),$($_.MatchId)" })
        $next = $branches | Get-MatchQuestion -Count 50 -Decision (Save-Decision $asked.ForEach({ "$_,Duplicate" }))
        $next | Should -Not -BeNullOrEmpty
        $next.Where({ "$($_.QueryId),$($_.MatchId)" -in $asked }) | Should -BeNullOrEmpty
    }

    It 'asks of a join with the input first' {
        $questions = $rows | Where-Object Id -Like D* |
            Get-MatchQuestion -Reference ($rows | Where-Object Id -Like P*) -Count 3
        $questions.QueryId -match '^D' | Should -HaveCount 3
        $questions.MatchId -match '^P' | Should -HaveCount 3
    }
}

Describe 'Compare-Record' {
    It 'adds up to the verdict of the run, <Name>' -ForEach @(
        @{ Name = 'alone'; Lines = @() }
        @{ Name = 'with answers'; Lines = 'D1,P1,Duplicate', 'P50,P60,NotDuplicate', 'P70,D2,Duplicate' }
    ) {
        $decision = @{ Decision = Save-Decision $Lines }
        $found = $rows | Find-NearDuplicate @decision -Return Duplicates
        $found.Count | Should -BeGreaterOrEqual 10
        foreach ($row in $found) {
            $compared = $rows | Compare-Record @decision -Id $row.RowId, $row.KeeperId
            $compared.IsMatch | Should -BeTrue
            $compared.MatchProbability | Should -Be $row.MatchProbability
            $bits = ($compared.Columns | Measure-Object Evidence -Sum).Sum
            [Math]::Abs(1 / (1 + [Math]::Pow(2, -$bits)) - $row.MatchProbability) | Should -BeLessThan 1e-3
        }
    }

    It 'shows what speaks for and against' {
        $couple = 'X1,Martin,Ashgrove,41 Juniper Court', 'X2,Sandra,Ashgrove,41 Juniper Ct'
        $compared = New-Contact First, Last, Street $couple | Compare-Record -Id X1, X2
        $compared.IsMatch | Should -BeFalse
        $compared.Columns[0..2].ForEach({ "$($_.Column) $($_.Left) $($_.Agreement) $([Math]::Sign($_.Evidence))" }) |
            Should -Be 'First Martin Different -1', 'Last Ashgrove Same 1', 'Street 41 Juniper Court Same 1'
        $compared | Out-String | Should -Match '(?s)X1 and X2 do not match.*Sandra'
    }

    It 'names an id that no row has' {
        { $rows | Compare-Record -Id P1, Nobody } | Should -Throw -ErrorId 'RowNotFound,*'
    }
}

Describe 'Decisions that name rows by number, by <_>' -ForEach 'Fields', 'Cosine' {
    BeforeAll {
        $by = @{ MatchBy = $_ }
        $numbered = $rows | Select-Object * -ExcludeProperty Id
        $moved = $numbered | Sort-Object Street
        $lines = (1..10).ForEach({ "$($_ + 120),$_,Duplicate" })
    }

    It 'hold for the rows that they were made on' {
        $numbered | Find-NearDuplicate @by -Decision (Save-Decision $lines) -WarningAction Stop -Return Duplicates |
            Should -HaveCount 10
    }

    It 'are refused once the rows have moved' {
        { $moved | Find-NearDuplicate @by -Decision (Save-Decision $lines) } |
            Should -Throw '*another order*-IdProperty*' -ErrorId 'InvalidDecision,*'
    }

    It 'are followed, with a warning, if they are few' {
        $file = Save-Decision '50,60,Duplicate'
        $numbered | Find-NearDuplicate @by -Decision $file -WarningVariable warned 3>$null | Format-Set |
            Should -Contain '50+60'
        "$warned" | Should -Match 'joins rows 60 and 50, which are nothing alike'
    }
}
