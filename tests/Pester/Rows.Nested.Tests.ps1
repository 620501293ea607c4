BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $lines = @(
        '{"meta":{"key":"a","seen":"2024-01-05 09:00 gateway north"},' +
            '"person":{"name":"Anna Abbott","home":{"city":"Leeds"}},"phones":[{"number":"111"}]}'
        '{"meta":{"key":"b","seen":"1999-12-31 23:59 import by hand"},' +
            '"person":{"name":"Anna Abbott","home":{"city":"Leeds"}},"phones":[{"number":"111"},{"number":"2"}]}'
        '{"meta":{"key":"c"},"person":{"name":"Anna Abbott","home":{"city":"York"}},"phones":[]}'
        '{"meta":{"key":"d"},"person":{"name":"Brian Becker"},"phones":null}'
    )
    $file = Join-Path $TestDrive people.jsonl
    Set-Content $file $lines
}

Describe 'Dotted paths into <Source>' -ForEach @(
    @{ Source = 'a file'; Rows = { Get-Item $file } }
    @{ Source = 'objects'; Rows = { $lines | ConvertFrom-Json } }
    @{ Source = 'hashtables'; Rows = { $lines | ConvertFrom-Json -AsHashtable } }
) {
    It 'name the compared columns, the id and the group' {
        $found = & $Rows |
            Find-NearDuplicate -Property PERSON.name -IdProperty meta.key -GroupBy person.home.city -Return All -Threshold 1
        $found.KeeperId | Should -Be 'a', 'a', 'c', 'd'
        $found[2].person.home.city | Should -Be 'York'
        $found[0].PSObject.Properties.Name -like '*.*' | Should -BeNullOrEmpty
    }

    It 'compare <Columns>' -ForEach @(
        @{ Option = @{ Property = 'person.*' }; Columns = 'person.name', 'person.home.city' }
        @{ Option = @{ IdProperty = 'meta.key' }; Columns = 'meta.seen', 'person', 'phones' }
        @{ Option = @{ ExcludeProperty = 'meta', 'person.home.city' }; Columns = 'person.name', 'phones' }
        @{ Option = @{ Weight = @{ 'person.name' = 2 } }; Columns = 'meta', 'person.name', 'person.home', 'phones' }
        @{ Option = @{ Property = 'person'; ExcludeProperty = '*.name' }; Columns = , 'person.home' }
    ) {
        (& $Rows | New-ProjectionMatrix @Option).Columns | Should -Be $Columns
    }

    It 'reach into lists, and can be kept on sketches' {
        $keep = 'phones[0].number', 'phones.number', 'person.home.*'
        $matrix = New-ProjectionMatrix
        $sketch = (& $Rows | ConvertTo-SignSketch -Matrix $matrix -Property person.name -KeepProperty $keep)[1]
        $sketch.'phones[0].number' | Should -Be '111'
        $sketch.'phones.number' | Should -Be '111', '2'
        $sketch.'person.home.city' | Should -Be 'Leeds'
    }

    It 'are remembered by a fitted matrix' {
        $matrix = New-ProjectionMatrix $file -Property person.name
        $codes = (& $Rows | ConvertTo-SignSketch -Matrix $matrix).Code
        $codes[2] | Should -BeExactly ('Anna Abbott' | ConvertTo-SignSketch -Matrix $matrix).Code
    }

    It 'are offered when one is misspelt' {
        { & $Rows | Find-NearDuplicate -Property person.nmae } |
            Should -Throw -ErrorId 'ColumnNotFound,*' -ExpectedMessage "*'person.name'*"
    }
}

Describe 'Dotted paths' {
    It 'give way to a column whose name holds a dot' {
        $row = [pscustomobject] @{ a = @{ b = 'nested' }; 'a.b' = 'flat'; Name = 'Anna' }
        ($row | Find-NearDuplicate -IdProperty a.b -Return All).RowId | Should -Be 'flat'
    }

    It 'reach the properties of .NET objects' {
        $row = [pscustomobject] @{ Site = [uri] 'https://example.com/a'; Name = 'Anna' }
        ($row | Find-NearDuplicate -IdProperty site.host -Return All).RowId | Should -Be 'example.com'
    }

    It 'name the ids of a store' {
        $store = "$TestDrive/nested.signfull"
        $null = Find-NearDuplicate $file -IdProperty meta.key -Property person.name -Store $store 3>$null
        (Get-SketchRecord $store -Path $file).Id | Should -Be 'a', 'b', 'c', 'd'
        ($lines[3] | ConvertFrom-Json | Get-SketchRecord $store -IdProperty meta.key).Id | Should -Be 'd'
    }

    It 'settle a match, choose the keeper, and join' {
        $kept = Find-NearDuplicate $file -MatchOn person.name -KeepBy meta.key -IdProperty meta.key -Return All
        $kept.KeeperId | Should -Be 'c', 'c', 'c', 'd'
        $joined = 'Brian Becker' |
            Join-NearMatch -ReferencePath $file -ReferenceProperty person.name -ReferenceIdProperty meta.key
        $joined.MatchId | Should -Be 'd'
    }

    It 'take a rule for merging' {
        $rule = @{ 'person.home.city' = 'All' }
        $merged = Find-NearDuplicate $file -MatchOn person.name -Keep First -Return Merged -MergeRule $rule
        $merged[0].person | ConvertTo-Json -Compress |
            Should -BeExactly '{"name":"Anna Abbott","home":{"city":"Leeds; York"}}'
    }

    It 'are completed with Tab' {
        $line = "Find-NearDuplicate '$file' -Property person."
        (TabExpansion2 $line $line.Length).CompletionMatches.CompletionText | Should -Be 'person.name', 'person.home'
    }

    It 'find a nested vector' {
        $matrix = New-ProjectionMatrix
        $document = '{"doc":{"vector":[1,2,3],"title":"x"}}' | ConvertFrom-Json
        ($document | ConvertTo-SignSketch -Matrix $matrix -Property doc.vector).Code |
            Should -BeExactly (, (1, 2, 3) | ConvertTo-SignSketch -Matrix $matrix).Code
    }

    It 'hold where later rows lack them and bring other columns' {
        $more = @($lines[0]) + @(1..2100 | ForEach-Object { "{""person"":{""name"":""$_""},""extra$($_ -shr 10)"":1}" })
        Set-Content "$TestDrive/more.jsonl" $more
        $paths = 'person.name', 'person.home.city'
        Find-NearDuplicate "$TestDrive/more.jsonl" -Property $paths -Return All -Threshold 1 -As Text |
            Should -HaveCount 2101
    }
}
