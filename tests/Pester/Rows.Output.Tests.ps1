BeforeAll {
    . "$PSScriptRoot/Common.ps1"

    function Write-Sample([string] $Name, [string[]] $Lines) {
        $path = Join-Path $TestDrive $Name
        Set-Content -LiteralPath $path $Lines
        $path
    }
}

Describe 'Columns that only some rows have' {
    It 'are exported from a later file with -Return <_>' -ForEach 'Unique', 'All' {
        $first = Write-Sample a.csv 'id,name', '1,Anna Abbott'
        $second = Write-Sample b.csv 'id,name,email', '2,Brian Becker,brian@example.com'
        $rows = Find-NearDuplicate $first, $second -Return $_ 3>$null | ConvertTo-Csv | ConvertFrom-Csv
        $rows.email | Should -Be '', 'brian@example.com'
    }

    It 'are exported from a record far down a file with -Return <_>' -ForEach 'Unique', 'All' {
        $lines = @(1..1500 | ForEach-Object { "{""name"":""$_""}" }) + '{"name":"Anna Abbott","email":"anna@example.com"}'
        $rows = Find-NearDuplicate (Write-Sample late.jsonl $lines) -Return $_ -Threshold 1 3>$null |
            ConvertTo-Csv | ConvertFrom-Csv
        $rows[-1].email | Should -Be 'anna@example.com'
    }

    It 'are on every copy of a piped object, and are warned of where the objects themselves come back' {
        $rows = [pscustomobject] @{ Name = 'Anna Abbott' },
            [pscustomobject] @{ Name = 'Brian Becker'; Email = 'brian@example.com' }
        ($rows | Find-NearDuplicate -Return All -WarningAction Stop | ConvertTo-Csv | ConvertFrom-Csv).Email |
            Should -Be '', 'brian@example.com'
        $null = $rows | Find-NearDuplicate -Return Unique -WarningVariable warned 3>$null
        "$warned" | Should -Match "'Email'.*Export-Csv"
        $rows[0].PSObject.Properties.Name | Should -Be 'Name'
    }
}

Describe 'A line that is not JSON' {
    BeforeAll { $bad = '{"id":1,"name":"Anna Abbott"' }

    It 'keeps its text, and the columns of the others, at line <_>' -ForEach 1, 2 {
        $lines = [Collections.Generic.List[string]] ('{"id":2,"name":"Brian Becker"}', '{"id":3,"name":"Carla Castro"}')
        $lines.Insert($_ - 1, $bad)
        $path = Write-Sample "bad$_.jsonl" $lines
        $options = @{ WorkFolder = "$TestDrive/work$_"; Return = 'Unique'; Threshold = 0.95; PartitionCount = 1 }
        $search = Invoke-DuplicateSearch $path @options 2>$null
        $alone = Find-NearDuplicate $path -Return Unique 2>$null | ConvertTo-Csv
        foreach ($csv in $alone, (Get-Content $search.ResultFiles)) {
            $rows = $csv | ConvertFrom-Csv
            $rows.name -like '?*' | Should -Be 'Brian Becker', 'Carla Castro'
            $rows[$_ - 1].Value | Should -BeExactly $bad
        }
    }
}

Describe 'Piped objects that nobody holds' {
    BeforeAll {
        function New-Row([int] $Number) {
            [pscustomobject] @{
                PSTypeName = 'Shop.Customer'
                'Name ' = "row $Number"; Age = $Number; Born = [datetime] '1980-02-13'; Gone = $null; Note = ''
            }
        }
    }

    It 'are let go, and come back equal, while those that are held come back themselves' {
        $held = New-Row 2
        $watched = [Collections.Generic.List[WeakReference]]::new()
        $alive = [ref] -1
        $rows = & {
            New-Row 1
            $held
            foreach ($number in 3..50) { $row = New-Row $number; $watched.Add([WeakReference]::new($row)); $row }
            [GC]::Collect()
            $alive.Value = $watched.Where({ $_.IsAlive }).Count
        } | Find-NearDuplicate -Return Unique -Threshold 1 -As Text 3>$null
        $alive.Value | Should -BeLessThan 5
        [object]::ReferenceEquals($rows[1], $held) | Should -BeTrue
        $expected = 1..50 | ForEach-Object { New-Row $_ }
        $rows | ConvertTo-Json | Should -BeExactly ($expected | ConvertTo-Json)
        $rows[20].PSTypeNames | Should -Be $expected[20].PSTypeNames
        $rows[20].Born | Should -BeOfType datetime
    }

    It 'keep members that cells cannot hold' {
        $rows = & {
            1..20 | ForEach-Object {
                [pscustomobject] @{ Name = "row $_" } | Add-Member ScriptMethod Shout { $this.Name.ToUpper() } -PassThru
            }
            [GC]::Collect()
        } | Find-NearDuplicate -Return Unique -Threshold 1
        $rows[5].Shout() | Should -BeExactly 'ROW 6'
    }
}

Describe 'Output objects' {
    It 'can be changed one at a time, like any custom object' {
        $rows = Find-NearDuplicate (Write-Sample three.csv 'Name', 'Anna Abbott', 'Brian Becker', 'Carla Castro') -Return All
        $rows[1].PSTypeNames.Insert(0, 'Mine')
        $rows[1].Name = 'Changed'
        $rows[1] | Add-Member Extra 1
        $rows.Name | Should -Be 'Anna Abbott', 'Changed', 'Carla Castro'
        $rows | ForEach-Object { $_.PSTypeNames[0] } | Should -Be 'SignFull.DuplicateRow', 'Mine', 'SignFull.DuplicateRow'
        $xml = [Management.Automation.PSSerializer]::Serialize($rows[2])
        [Management.Automation.PSSerializer]::Deserialize($xml).Name | Should -Be 'Carla Castro'
    }
}
