BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $customers = "$Root/examples/data/customers.csv"

    # Points on a circle, so that each cosine is known: 20 degrees apart is 0.94, 40 is 0.77.
    function New-Point([int[]] $Degrees) {
        foreach ($angle in $Degrees) {
            [pscustomobject]@{ Id = "at$angle"; Point = [double[]] ([Math]::Cos($angle * [Math]::PI / 180), [Math]::Sin($angle * [Math]::PI / 180)) }
        }
    }
    function Format-Group { $input.ForEach({ "$($_.RowId)>$($_.KeeperId)" }) -join ' ' }
}

Describe 'Find-NearDuplicate' {
    It 'finds the retyped contacts of the sample with no options' {
        $person = @{}
        Import-Csv "$Root/examples/data/labelled.csv" | ForEach-Object { $person[$_.Id] = $_.Person }
        $found = Find-NearDuplicate $customers -Return Duplicates
        $right = $found.Where({ $person[$_.RowId] -eq $person[$_.KeeperId] }).Count
        $right | Should -BeGreaterOrEqual 40
        $found.Count - $right | Should -BeLessOrEqual 1
    }

    It 'gives the same <_> from the pipeline and by path' -ForEach 'Groups', 'Duplicates', 'All', 'Pairs', 'Unique' {
        $byPath = Find-NearDuplicate -Path $customers -Return $_ | ConvertTo-Csv
        $byPath.Count | Should -BeGreaterThan 40
        Import-Csv $customers | Find-NearDuplicate -Return $_ | ConvertTo-Csv | Should -Be $byPath
    }

    It 'loses nothing when the clean copy is written over the input' {
        $file = Copy-Item $customers "$TestDrive/in-place.csv" -PassThru
        Find-NearDuplicate $file -Return Unique | Export-Csv $file
        Import-Csv $file | Should -HaveCount 258
    }

    It 'says which threshold it chose, and gives the same answer when that is pinned' {
        $chosen = Find-NearDuplicate $customers -MatchBy Cosine -InformationVariable told | Format-Group
        $told.Count | Should -Be 1
        $threshold = [double] [regex]::Match("$told", '-Threshold (0\.\d+)').Groups[1].Value
        Find-NearDuplicate $customers -Threshold $threshold -InformationVariable told | Format-Group | Should -Be $chosen
        $told | Should -BeNullOrEmpty
    }

    It 'keeps the <Keep> row, and does not chain' -ForEach @(
        @{ Keep = 'Typical'; Expected = 'at0>at20 at20>at20 at40>at20 at180>at180' }
        @{ Keep = 'First'; Expected = 'at0>at0 at20>at0 at40>at40 at180>at180' }
        @{ Keep = 'Last'; Expected = 'at0>at0 at20>at40 at40>at40 at180>at180' }
    ) {
        New-Point 0, 20, 40, 180 | Find-NearDuplicate -Threshold 0.9 -Keep $Keep -Return All | Format-Group | Should -Be $Expected
    }

    It 'returns <Return>' -ForEach @(
        @{ Return = 'Groups'; Expected = 'at0>at0 at10>at0 at90>at90 at95>at90' }
        @{ Return = 'Duplicates'; Expected = 'at95>at90 at10>at0' }
        @{ Return = 'All'; Expected = 'at0>at0 at90>at90 at200>at200 at95>at90 at10>at0' }
    ) {
        New-Point 0, 90, 200, 95, 10 | Find-NearDuplicate -Return $Return | Format-Group | Should -Be $Expected
    }

    It 'returns each pair once, with its exact cosine' {
        $pairs = New-Point 0, 20, 40 | Find-NearDuplicate -Threshold 0.9 -Return Pairs
        $pairs.ForEach({ "$($_.QueryId) $($_.MatchId) $([Math]::Round($_.Similarity, 5)) $($_.StandardError)" }) | Should -Be 'at20 at0 0.93969 0', 'at40 at20 0.93969 0'
    }

    It 'returns the piped objects themselves as Unique, and never alters them' {
        $rows = New-Point 0, 5, 90
        $unique = $rows | Find-NearDuplicate -Return Unique
        $null = $rows | Find-NearDuplicate -Return All
        $unique.Count | Should -Be 2
        [object]::ReferenceEquals($unique[1], $rows[2]) | Should -BeTrue
        $rows[0].PSObject.Properties.Name | Should -Be 'Id', 'Point'
    }

    It 'adds six columns, and renames one of the input that is in the way' {
        $rows = 'a,b' -split ',' | ForEach-Object { [pscustomobject]@{ Name = 'Harbour Cafe'; Similarity = $_ } }
        $found = $rows | Find-NearDuplicate -Property Name -WarningVariable warned -WarningAction SilentlyContinue
        $found[1].PSObject.Properties.Name | Should -Be 'Name', 'InputSimilarity',
            'RowId', 'KeeperId', 'IsDuplicate', 'Similarity', 'StandardError', 'MatchProbability'
        $found[1].PSObject.Properties.Value |
            Should -Be 'Harbour Cafe', 'b', '2', '1', $true, 1, 0, $found[1].MatchProbability
        $found[1].MatchProbability | Should -BeGreaterThan 0.99
        $warned.Count | Should -Be 1
    }

    It 'loses neither Similarity nor InputSimilarity of a stored keeper' {
        $store = "$TestDrive/clash.signfull"
        $options = @{ Store = $store; Property = 'Name'; KeepProperty = 'Similarity', 'InputSimilarity'; WarningAction = 'SilentlyContinue' }
        $null = [pscustomobject]@{ Id = 1; Name = 'Harbour Cafe'; Similarity = 'a'; InputSimilarity = 'b' } | Find-NearDuplicate @options
        $found = [pscustomobject]@{ Id = 2; Name = 'Harbour Cafe'; Similarity = 'c'; InputSimilarity = 'd' } | Find-NearDuplicate @options
        $found.ForEach({ $_.InputSimilarity_2 + $_.InputSimilarity }) | Should -Be 'ab', 'cd'
    }

    It 'keeps the last of exact repeats, at a threshold of 1' {
        'pear', 'plum', 'Pear', 'pear' | Find-NearDuplicate -Threshold 1 -Keep Last | Format-Group | Should -Be '4>4 1>4 3>4'
    }

    It 'matches blank rows with nothing, even at the lowest threshold' {
        '', ' ', 'pear', '' | Find-NearDuplicate -Threshold -1 -Return All | Format-Group | Should -Be '1>1 2>2 3>3 4>4'
    }

    It 'matches only within -GroupBy, among <_> rows a group' -ForEach 2, 80 {
        $rows = foreach ($number in 1..$_) { foreach ($tenant in 'a', 'A', 'b') { [pscustomobject]@{ Tenant = $tenant; Name = "Harbour Cafe and Bakery $($number % 70)" } } }
        $pairs = $rows | Find-NearDuplicate -GroupBy Tenant -Threshold 0.2 -Return Pairs
        $pairs.Count | Should -BeGreaterOrEqual 3
        $pairs.Where({ $rows[$_.QueryId - 1].Tenant -cne $rows[$_.MatchId - 1].Tenant }) | Should -BeNullOrEmpty
    }

    It 'weighs columns' {
        $rows = @{ Name = 'Harbour Cafe'; Note = 'closed on Mondays and in winter' }, @{ Name = 'Harbour Cafe'; Note = 'ask for the kitchen by phone' }
        $rows | Find-NearDuplicate -Threshold 0.8 | Should -BeNullOrEmpty
        $rows | Find-NearDuplicate -Threshold 0.8 -Weight @{ Name = 20 } | Format-Group | Should -Be '1>1 2>1'
    }

    It 'gives the same answer with a matrix fitted on the same rows' {
        $matrix = New-ProjectionMatrix $customers -Seed 9
        Find-NearDuplicate $customers -Matrix $matrix -Threshold 0.6 -Exhaustive | Format-Group | Should -Be (Find-NearDuplicate $customers -Threshold 0.6 | Format-Group)
    }

    It 'shows each duplicate under its keeper with its text, within 100 columns' {
        $lines = ("Harbour`e[2J Cafe $('x' * 200)", "Harbour`e[2J Cafe $('x' * 199)" | Find-NearDuplicate -Threshold 0.5 | Out-String -Width 100) -split '\r?\n'
        @($lines -match '^1 +1 +keeper Harbour \[2J Cafe').Count | Should -Be 1
        @($lines -match '^  2 +1 +[01][.,]\d{3} Harbour \[2J Cafe').Count | Should -Be 1
        $lines -match 'Threshold: ' | Should -Match '0\.5'
    }

    It 'refuses <Name>' -ForEach @(
        @{ Name = 'a threshold of 85'; Options = @{ Threshold = 85 }; Id = 'ValueOutOfRange' }
        @{ Name = 'a recall of 0'; Options = @{ Recall = 0 }; Id = 'ValueOutOfRange' }
        @{ Name = 'a missing column'; Options = @{ Property = 'Nmae' }; Id = 'ColumnNotFound' }
        @{ Name = 'a missing group column'; Options = @{ GroupBy = 'Tenant' }; Id = 'ColumnNotFound' }
        @{ Name = 'a missing file of exceptions'; Options = @{ Exception = 'none.csv' }; Id = 'FileNotFound' }
    ) {
        { Find-NearDuplicate $customers @Options } | Should -Throw -ErrorId "$Id,*"
    }

    It 'refuses weights that its matrix does not have' {
        { Find-NearDuplicate $customers -Matrix (New-ProjectionMatrix $customers) -Weight @{ Name = 2 } } | Should -Throw -ErrorId 'ConflictingParameters,*'
    }

    It 'stops in the midst of endless work' {
        $shell = [powershell]::Create()
        try {
            $null = $shell.AddCommand('Import-Module').AddArgument($Manifest).AddStatement().AddScript("@('pear') * 100000 | Find-NearDuplicate -Return Pairs")
            $output = [Management.Automation.PSDataCollection[psobject]]::new()
            $running = $shell.BeginInvoke([Management.Automation.PSDataCollection[psobject]] $null, $output)
            while ($output.Count -eq 0 -and -not $running.IsCompleted) { Start-Sleep -Milliseconds 20 }
            $shell.Stop()
            $shell.InvocationStateInfo.State | Should -Be 'Stopped'
        }
        finally { $shell.Dispose() }
    }
}
