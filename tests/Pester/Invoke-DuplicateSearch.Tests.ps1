BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $Data = Join-Path $Root 'examples/data'
    $Files = (Join-Path $Data 'customers.csv'), (Join-Path $Data 'today.csv')

    function New-Path { Join-Path $TestDrive ([guid]::NewGuid()) }

    function New-File([string] $Extension, [string[]] $Line) { ($path = "$(New-Path)$Extension"); Set-Content -LiteralPath $path $Line }

    function Search-Rows([hashtable] $Settings) {
        Import-Csv -LiteralPath (Invoke-DuplicateSearch @Settings -WorkFolder (New-Path) -PartitionCount 2).ResultFiles
    }

    function Format-Rows($Rows) { ($Rows | ForEach-Object { "$($_.Id) $($_.RowId) $($_.KeeperId) $($_.IsDuplicate) $([Math]::Round([double] $_.Similarity, 6))" } | Sort-Object) -join "`n" }
}

Describe 'Invoke-DuplicateSearch' {
    It 'agrees with Find-NearDuplicate given <Name>' -ForEach @(
        @{ Name = '-Return All'; More = @{ Return = 'All' } }
        @{ Name = '-Return Groups and -Keep First'; More = @{ Return = 'Groups'; Keep = 'First'; Seed = 5 } }
        @{ Name = '-Return Unique and -Keep Last'; More = @{ Return = 'Unique'; Keep = 'Last' } }
        @{ Name = '-GroupBy and -Weight'; More = @{ Return = 'Duplicates'; GroupBy = 'Phone'; Weight = @{ Name = 3 }; ExcludeProperty = 'Email' } }
    ) {
        $settings = @{ LiteralPath = $Files; Threshold = 0.6 } + $More
        $expected = Find-NearDuplicate @settings
        $expected.Count | Should -BeGreaterThan 5
        Format-Rows (Search-Rows $settings) | Should -BeExactly (Format-Rows $expected)
    }

    It 'matches by fields as Find-NearDuplicate does, given <Name>' -ForEach @(
        @{ Name = 'nothing'; More = { @{} } }
        @{ Name = '-GroupBy, -Weight and -Property'
            More = { @{ GroupBy = 'Country'; Weight = @{ Name = 2 }; Property = 'Name', 'Street' } } }
        @{ Name = '-MatchOn, -BlankValue and a cut'
            More = { @{ MatchOn = 'Phone'; BlankValue = 'Glasgow'; MinimumProbability = 0.99 } } }
        @{ Name = 'a model of other columns'
            More = { @{ Model = New-MatchModel -LiteralPath $Files[0] -Property Email, Name } } }
        @{ Name = 'decisions'
            More = { @{ Decision = New-File .csv 'RowId,KeeperId,Decision', 'C1001,C1002,Duplicate'; Keep = 'First' } } }
    ) {
        $settings = @{ LiteralPath = $Files; Return = 'Groups' } + (& $More)
        $expected = Find-NearDuplicate @settings -InformationVariable told
        $search = Invoke-DuplicateSearch @settings -WorkFolder (New-Path) -PartitionCount 2 -InformationVariable alsoTold
        $rows = Import-Csv -LiteralPath $search.ResultFiles

        $expected.Count | Should -BeGreaterThan 5
        Format-Rows $rows | Should -BeExactly (Format-Rows $expected)
        [double[]] ($rows | Sort-Object RowId).MatchProbability | Should -Be ($expected | Sort-Object RowId).MatchProbability
        $search.MatchBy | Should -Be 'Fields'
        "$alsoTold" | Should -BeExactly "$told"
    }

    It 'ignores a key by fields and says so, and warns of it by cosine' {
        $file = "$(New-Path).csv"
        Import-Csv $Files[0] | Select-Object *, @{ Name = 'Token'; Expression = { New-Guid } } | Export-Csv $file
        $search = Invoke-DuplicateSearch $file -WorkFolder (New-Path)
        $search.DuplicateCount | Should -BeGreaterThan 30
        $search.Summary | Should -Match 'Ignored: Token'

        $quietly = @{ WarningVariable = 'warned'; WarningAction = 'SilentlyContinue' }
        $null = Initialize-DuplicateSearch $file -MatchBy Cosine -WorkFolder (New-Path) @quietly
        "$warned" | Should -Match 'Token'
    }

    It 'keeps numbers whole by cosine, and takes -BlankValue' {
        $file = New-File .csv 'Name,Note', 'Cola 1.5L,', 'Cola 15L,', 'Still water,tbc', 'Still water,'
        $rows = Search-Rows @{ LiteralPath = $file; Threshold = 0.99; BlankValue = 'tbc' }
        $rows.KeeperId | Should -Be 1, 2, 3, 3
        $rows[0].PSObject.Properties.Name | Should -Not -Contain 'MatchProbability'
    }

    It 'lets decisions join and part rows by cosine' {
        $file = New-File .csv 'Id,Name', 'a,Margaret Hamilton', 'b,Margaret Hamilton',
            'c,Grace Hopper', 'd,Grace Hopper', 'e,Amazing G'
        $decisions = New-File .csv 'RowId,KeeperId,Decision,Keep', 'b,a,NotDuplicate,', 'd,e,Duplicate,True'
        $settings = @{ LiteralPath = $file; Threshold = 0.9; Decision = $decisions; Return = 'All' }
        $rows = Search-Rows $settings
        $rows.KeeperId | Should -Be 'a', 'b', 'e', 'e', 'e'
        Format-Rows $rows | Should -BeExactly (Format-Rows (Find-NearDuplicate @settings))
    }

    It 'gives way to an input column named MatchProbability, and bears with rows that match nothing' {
        $rows = Search-Rows @{ LiteralPath = New-File .csv 'Name,MatchProbability', 'Ada Lovelace,high', 'Quintus Orr,low' }
        $rows.MatchProbability | Should -Be 'high', 'low'
        $rows.IsDuplicate | Should -Be 'False', 'False'
    }

    It 'keeps and merges as Find-NearDuplicate does, given <Name>' -ForEach @(
        @{ Name = '-KeepBy'; More = @{ KeepBy = 'ModifiedOn'; Return = 'Unique' } }
        @{ Name = '-KeepLeast by cosine'
            More = @{ KeepBy = 'ModifiedOn'; KeepLeast = $true; Threshold = 0.4; Return = 'Unique' } }
        @{ Name = '-Keep MostComplete by cosine'; More = @{ Keep = 'MostComplete'; Threshold = 0.4; Return = 'Merged' } }
        @{ Name = '-MergeRule'
            More = @{ KeepBy = 'ModifiedOn'; Return = 'Merged'; MergeRule = @{ Phone = 'All'; Name = 'Longest' } } }
    ) {
        $settings = @{ LiteralPath = Join-Path $Data 'export.csv'; WarningAction = 'SilentlyContinue' } + $More
        $expected = Find-NearDuplicate @settings
        $expected.Count | Should -BeLessThan ((Import-Csv $settings.LiteralPath).Count - 5)
        (Search-Rows $settings | ConvertTo-Csv) | Should -BeExactly ($expected | ConvertTo-Csv)
    }

    It 'reads the dates of -KeepBy as the whole file has them, and not as the grouped rows suggest' {
        $file = New-File .csv 'Name,Seen', 'Ada Lovelace,02/03/2020', 'Ada Lovelace,03/02/2020', 'Quintus Orr,25/12/2020'
        (Search-Rows @{ LiteralPath = $file; Property = 'Name'; KeepBy = 'Seen' }).KeeperId | Should -Be 1, 1, 3
    }

    It 'merges across files with other columns, by a path, and leaves nested values as JSON' {
        $ada = '{"name":"Ada Lovelace","at":{"n":1},"tags":["a b"]}'
        $files = (New-File .jsonl $ada, '{"name":"Quintus Orr","at":{"n":5}}'),
            (New-File .jsonl '{"name":"Ada Lovelace","at":{"n":2},"town":"London"}')
        $rows = Search-Rows @{
            LiteralPath = $files; Property = 'name'; KeepBy = 'at.n'; Return = 'Merged'; MergeRule = @{ 'at.n' = 'Least' }
        }
        $rows | ForEach-Object { $_.PSObject.Properties.Value -join '|' } |
            Should -BeExactly 'Quintus Orr|{"n":5}|||2', 'Ada Lovelace|{"n":1}|["a b"]|London|3; 1'
    }

    It 'adds to the ids of an earlier merge' {
        $file = New-File .csv 'Id,Name,MergedIds', 'a,Ada Lovelace,a; x', 'b,Ada Lovelace,', 'c,Quintus Orr,'
        (Search-Rows @{ LiteralPath = $file; Property = 'Name'; Return = 'Merged' }).MergedIds | Should -Be 'a; x; b', 'c'
    }

    It 'agrees on vectors, standardized, and with a given matrix' {
        $settings = @{ LiteralPath = Join-Path $Data 'embeddings.csv'; Property = 'Embedding'; Threshold = 0.9; Return = 'Duplicates' }
        $matrix = New-ProjectionMatrix -LiteralPath $settings.LiteralPath -Property Embedding -Standardize
        $expected = Format-Rows (Find-NearDuplicate @settings -Standardize)
        $expected | Should -Not -BeNullOrEmpty
        Format-Rows (Search-Rows ($settings + @{ Standardize = $true })) | Should -BeExactly $expected
        Format-Rows (Search-Rows ($settings + @{ Matrix = $matrix })) | Should -BeExactly $expected
    }

    It 'numbers sparse rows across files, and leaves a blank one alone' {
        $files = (New-File .libsvm '1 3:1 900:2', '1 5:1', '0'), (New-File .libsvm '0', '1 3:1 900:2.01')
        (Search-Rows @{ LiteralPath = $files }).KeeperId | Should -Be '1', '2', '3', '4', '1'
    }

    It 'keeps apart the pairs that -Exception names, even exact repeats' {
        $file = New-File .csv 'Id,Name', 'a,Margaret Hamilton', 'b,Margaret Hamilton', 'c,Margaret Hamilton'
        $rows = Search-Rows @{ LiteralPath = $file; Threshold = 0.9; Exception = New-File .csv 'RowId,KeeperId', 'b,a' }
        $rows.KeeperId | Should -Be 'a', 'b', 'a'
    }

    It 'tells of a chosen threshold and counts what it found' {
        $search = Get-Item -LiteralPath $Files | Invoke-DuplicateSearch -WorkFolder (New-Path) -InformationVariable told
        $rows = Import-Csv -LiteralPath $search.ResultFiles
        "$told" | Should -BeLike "*-Threshold $($search.Threshold)*"
        $search.RowCount | Should -Be 340
        $search.DuplicateCount | Should -Be ($rows | Where-Object IsDuplicate -EQ True).Count
        $search.GroupCount | Should -Be ($rows | Group-Object KeeperId | Where-Object Count -GT 1).Count
    }

    It 'leaves cells as they were, and renames a column that clashes' {
        $cells = '=1+1', '  padded ', "two`nlines", 'say "hi", twice', '#hash', '007', "na$([char] 0xEF)ve $([char]::ConvertFromUtf32(0x1F600))"
        $file = "$(New-Path).csv"
        $cells | ForEach-Object { [pscustomobject] @{ Note = $_; Similarity = 'mine' } } | Export-Csv -LiteralPath $file -Delimiter ';' -Encoding unicode
        $search = Invoke-DuplicateSearch -LiteralPath $file -Delimiter ';' -Encoding unicode -Threshold 0.99 -WorkFolder (New-Path) -WarningVariable warned -WarningAction SilentlyContinue
        $rows = Import-Csv -LiteralPath $search.ResultFiles
        $rows.Note | Should -BeExactly $cells
        $rows[0].InputSimilarity | Should -Be 'mine'
        $warned.Count | Should -Be 1
    }

    It 'gives JSON rows a column for every member, with nested values as JSON' {
        $file = New-File .jsonl '{"name":"Ada Lovelace"}', '{"name":"Alan Turing","tags":["a b",{"n":123456789012345678901234567890}]}'
        (Search-Rows @{ LiteralPath = $file; Property = 'name' }).tags | Should -Be '', '["a b",{"n":123456789012345678901234567890}]'
    }

    It 'reports a bad row once and still writes it, and bears with an empty file' {
        $files = (New-File .csv 'Id,Name,City'), (New-File .csv 'Id,Name,City', '1,Grace Hopper,Arlington', '2,short', '3,Grace Hopper,Arlington')
        $search = Invoke-DuplicateSearch -LiteralPath $files -WorkFolder (New-Path) -ErrorVariable failed -ErrorAction SilentlyContinue
        @($failed.FullyQualifiedErrorId) | Should -BeLike 'WrongFieldCount,*'
        $failed.Count | Should -Be 1
        (Import-Csv -LiteralPath $search.ResultFiles).KeeperId | Should -Be '1', '2', '1'
    }

    It 'refuses <Name>, and makes no folder' -ForEach @(
        @{ Name = 'a missing column'; Id = 'ColumnNotFound'; More = @{ Property = 'Nope' } }
        @{ Name = 'a weight for no column'; Id = 'InvalidWeight'; More = @{ Weight = @{ Nope = 2 } } }
        @{ Name = '-MatchOn of no column'; Id = 'ColumnNotFound'; More = @{ MatchOn = 'Nope' } }
        @{ Name = '-KeepBy of no column'; Id = 'ColumnNotFound'; More = @{ KeepBy = 'Nope' } }
        @{ Name = '-MergeRule with nothing to merge'; Id = 'ConflictingParameters'
            More = @{ MergeRule = @{ Name = 'All' } } }
        @{ Name = 'options of both methods'; Id = 'ConflictingParameters'
            More = @{ Threshold = 0.7; MinimumProbability = 0.9 } }
        @{ Name = 'a threshold too low to band'; Id = 'LimitExceeded'; More = @{ Threshold = 0.05 } }
        @{ Name = 'a Slurm option without Slurm'; Id = 'ConflictingParameters'; More = @{ Memory = '4G' } }
        @{ Name = 'a bare word for sbatch'; Id = 'ValueOutOfRange'; More = @{ Engine = 'Slurm'; SbatchArgument = '--account', 'lab' } }
    ) {
        $work = New-Path
        { Invoke-DuplicateSearch -LiteralPath $Files -WorkFolder $work @More } | Should -Throw -ErrorId "$Id,*"
        $work | Should -Not -Exist
    }

    It 'refuses piped rows, a folder of other files, and a folder with no search' {
        { 'a row' | Invoke-DuplicateSearch -WorkFolder (New-Path) } | Should -Throw -ErrorId 'ConflictingParameters,*'
        { Invoke-DuplicateSearch -LiteralPath $Files -WorkFolder (Split-Path (New-File .txt 'mine')) } | Should -Throw -ErrorId 'NotAWorkFolder,*'
        { Invoke-DuplicateSearch -WorkFolder (New-Path) } | Should -Throw -ErrorId 'NotAWorkFolder,*'
    }

    It 'does nothing under -WhatIf' {
        $work = New-Path
        Invoke-DuplicateSearch -LiteralPath $Files -WorkFolder $work -WhatIf
        $work | Should -Not -Exist
    }
}
