# What every way of matching must agree on. A way gets some earlier rows and some later ones, and
# gives a line for each later row that matches an earlier one.
BeforeDiscovery {
    $ways = foreach ($way in 'memory', 'pipeline', 'store', 'store with text', 'partitions', 'join') {
        foreach ($by in 'Fields', 'Cosine') { @{ Way = $way; By = $by } }
    }
}

BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    . "$PSScriptRoot/MadeUpRows.ps1"

    function Invoke-Way([string] $Way, [object[]] $Earlier, [object[]] $Later, [hashtable] $Options) {
        $folder = New-Item "$TestDrive/$([guid]::NewGuid())" -ItemType Directory
        $Earlier + $Later | Export-Csv "$folder/all.csv"
        $grouping = @{ Keep = 'First'; Return = 'Duplicates' }
        switch -Wildcard ($Way) {
            'memory' { Find-NearDuplicate "$folder/all.csv" @Options @grouping }
            'pipeline' { $Earlier + $Later | Find-NearDuplicate @Options @grouping }
            'store*' {
                $store = @{ Store = "$folder/seen.signfull" } + ($Way -eq 'store' ? @{} : @{ KeepProperty = '*' })
                $null = $Earlier | Find-NearDuplicate @Options @store
                $Later | Find-NearDuplicate @Options @store @grouping
            }
            'partitions' {
                $null = Invoke-DuplicateSearch "$folder/all.csv" @Options @grouping -WorkFolder "$folder/work"
                Get-ChildItem "$folder/work/results" -Filter *.csv | Import-Csv
            }
            'join' {
                $Later | Join-NearMatch -Reference $Earlier @Options |
                    Select-Object Similarity, MatchProbability,
                        @{ Name = 'RowId'; Expression = 'QueryId' }, @{ Name = 'KeeperId'; Expression = 'MatchId' }
            }
        }
    }

    $columns = 'Id', 'First', 'Last', 'Email', 'Street', 'City'
    $people = New-Person 150
    $earlier = $people[0..119] | Select-Object $columns
    $later = @(
        $people[0..9] | Copy-Person
        $people[120..149]
        $people[20] | Select-Object -Exclude Id -Property *, @{ Name = 'Id'; Expression = { 'repeat' } }
        [pscustomobject]@{ Id = 'blank' }
    ) | Select-Object $columns
    $expected = (1..10).ForEach({ "D$_>P$_" }) + 'repeat>P21'
}

Describe 'Matching by <By> in <Way>' -ForEach $ways {
    BeforeAll {
        $options = @{ WarningAction = 'SilentlyContinue' } + ($By -eq 'Cosine' ? @{ Threshold = 0.65 } : @{})
        function Get-Link([object[]] $Rows = $later, [hashtable] $More = @{}) {
            (Invoke-Way $Way $earlier $Rows ($options + $More)).ForEach({ "$($_.RowId)>$($_.KeeperId)" })
        }
    }

    It 'finds the copies and the repeat, with their similarity, and leaves strangers and blanks alone' {
        $found = Invoke-Way $Way $earlier $later $options
        $found.ForEach({ "$($_.RowId)>$($_.KeeperId)" }) | Should -Be $expected
        $found.Where({ [double] $_.Similarity -lt 0.6 -or [double] $_.Similarity -gt 1 }) | Should -BeNullOrEmpty
        $found.Where({ [double] $_.MatchProbability -ge 0.5 }).Count | Should -Be ($By -eq 'Fields' ? 11 : 0)
    }

    It 'matches only within -GroupBy' {
        $newCity = @{ Name = 'City'; Expression = { $_.Id -in 'D1', 'repeat' ? 'Nowhere' : $_.City } }
        $moved = $later | Select-Object -Exclude City -Property *, $newCity
        Get-Link $moved @{ GroupBy = 'City' } | Should -Be $expected[1..9]
    }

    It 'keeps an excepted pair apart' {
        Set-Content "$TestDrive/exceptions.csv" 'RowId,KeeperId', 'D2,P2', 'repeat,P21'
        Get-Link -More @{ Exception = "$TestDrive/exceptions.csv" } | Should -Be ($expected[0..9] -ne 'D2>P2')
    }

    It 'lets decisions part and join their pairs' {
        $answers = 'D3,P3,NotDuplicate', 'D4,P4,Duplicate', 'D5,P5,Duplicate', 'P150,P50,Duplicate'
        Set-Content "$TestDrive/answers.csv" (@('QueryId,MatchId,Decision') + $answers)
        $links = Get-Link -More @{ Decision = "$TestDrive/answers.csv" }
        $links | Sort-Object | Should -Be (($expected -ne 'D3>P3') + 'P150>P50' | Sort-Object)
    }
}
