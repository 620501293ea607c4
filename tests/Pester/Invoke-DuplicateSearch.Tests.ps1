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
        @{ Name = '-GroupBy, -Weight and -Property'; More = { @{ GroupBy = 'Country'; Weight = @{ Name = 2 }; Property = 'Name', 'Street' } } }
        @{ Name = '-MatchOn, -BlankValue and a cut'; More = { @{ MatchOn = 'Phone'; BlankValue = 'Glasgow'; MinimumProbability = 0.99 } } }
        @{ Name = 'a model of other columns'; More = { @{ Model = New-MatchModel -LiteralPath $Files[0] -Property Email, Name } } }
        @{ Name = 'decisions'; More = { @{ Decision = New-File .csv 'RowId,KeeperId,Decision', 'C1001,C1002,Duplicate'; Keep = 'First' } } }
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

        $null = Initialize-DuplicateSearch $file -MatchBy Cosine -WorkFolder (New-Path) -WarningVariable warned -WarningAction SilentlyContinue
        "$warned" | Should -Match 'Token'
    }

    It 'keeps numbers whole by cosine, and takes -BlankValue' {
        $file = New-File .csv 'Name,Note', 'Cola 1.5L,', 'Cola 15L,', 'Still water,tbc', 'Still water,'
        $rows = Search-Rows @{ LiteralPath = $file; Threshold = 0.99; BlankValue = 'tbc' }
        $rows.KeeperId | Should -Be 1, 2, 3, 3
        $rows[0].PSObject.Properties.Name | Should -Not -Contain 'MatchProbability'
    }

    It 'lets decisions join and part rows by cosine' {
        $file = New-File .csv 'Id,Name', 'a,Margaret Hamilton', 'b,Margaret Hamilton', 'c,Grace Hopper', 'd,Grace Hopper', 'e,Amazing G'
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
        @{ Name = '-KeepLeast by cosine'; More = @{ KeepBy = 'ModifiedOn'; KeepLeast = $true; Threshold = 0.4; Return = 'Unique' } }
        @{ Name = '-Keep MostComplete by cosine'; More = @{ Keep = 'MostComplete'; Threshold = 0.4; Return = 'Merged' } }
        @{ Name = '-MergeRule'; More = @{ KeepBy = 'ModifiedOn'; Return = 'Merged'; MergeRule = @{ Phone = 'All'; Name = 'Longest' } } }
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
        $files = (New-File .jsonl '{"name":"Ada Lovelace","at":{"n":1},"tags":["a b"]}', '{"name":"Quintus Orr","at":{"n":5}}'),
            (New-File .jsonl '{"name":"Ada Lovelace","at":{"n":2},"town":"London"}')
        $rows = Search-Rows @{ LiteralPath = $files; Property = 'name'; KeepBy = 'at.n'; Return = 'Merged' }
        $rows | ForEach-Object { $_.PSObject.Properties.Value -join '|' } |
            Should -BeExactly 'Quintus Orr|{"n":5}|||2', 'Ada Lovelace|{"n":2}|["a b"]|London|3; 1'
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
        @{ Name = '-MergeRule with nothing to merge'; Id = 'ConflictingParameters'; More = @{ MergeRule = @{ Name = 'All' } } }
        @{ Name = 'options of both methods'; Id = 'ConflictingParameters'; More = @{ Threshold = 0.7; MinimumProbability = 0.9 } }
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

Describe 'Invoke-DuplicateSearch -Engine Slurm' -Skip:$IsWindows {
    BeforeAll {
        # Stand-ins that note their arguments, one to a line. ./build.ps1 SlurmTest runs the real ones.
        $Tools = (New-Item (New-Path) -ItemType Directory).FullName
        $scripts = @{
            sbatch  = 'n=$(($(ls "$d" | grep -c "^job") + 1)); [ "$n" = "$(cat "$d/refuse")" ] && { echo "invalid partition" >&2; exit 1; }; printf "%s\n" "$@" > "$d/job$n"; echo "10$n;cluster"'
            squeue  = 'for names; do :; done; [ -e "$d/queued" ] && [ -e "$d/job1" ] && echo "${names##*,}|101|0|RUNNING" && touch "$d/polled"; true'
            scancel = 'echo "$@" > "$d/cancelled"'
        }
        foreach ($name in $scripts.Keys) {
            Set-Content "$Tools/$name" '#!/bin/sh', 'd=$(dirname "$0")', $scripts[$name]
            [IO.File]::SetUnixFileMode("$Tools/$name", 'UserRead, UserExecute')
        }
        $SavedPath, $env:PATH = $env:PATH, "${Tools}:$env:PATH"
    }
    BeforeEach {
        Get-ChildItem $Tools -Exclude sbatch, squeue, scancel | Remove-Item
        Set-Content "$Tools/refuse" 0
    }
    AfterAll { $env:PATH = $SavedPath }

    It 'chains an array for each unfinished stage, with names only as arguments' {
        $work = "$(New-Path) it's `$(a) `"name`""
        $null = Initialize-DuplicateSearch -LiteralPath $Files -WorkFolder $work -PartitionCount 5
        'Read', 'Fit' | ForEach-Object { Invoke-DuplicateStage $work $_ }
        Invoke-DuplicateStage $work Sketch -TaskIndex 1 -TaskCount 3
        $search = Invoke-DuplicateSearch -WorkFolder $work -Engine Slurm -NoWait -TaskCount 3 -SlurmPartition big -TimeLimit (New-TimeSpan -Hours 2) -Memory 4GB -GroupMemory 30G -CpusPerTask 2 -SbatchArgument '--account=a b'

        $search.IsComplete | Should -BeFalse
        @(Get-ChildItem "$Tools/job*").Count | Should -Be 8
        $first = Get-Content "$Tools/job1"
        '--array=0,2', '--partition=big', '--time=120', '--mem=4096M', '--cpus-per-task=2', '--account=a b' | ForEach-Object { $first | Should -Contain $_ }
        $first[-3..-1] | Should -Be $work, 'Sketch', '3'
        $first -like '--dependency*' | Should -BeNullOrEmpty
        Get-Content "$Tools/job2" | Should -Contain '--dependency=afterok:101'
        Get-Content "$Tools/job7" | Should -Contain '--mem=30G'
        Get-ChildItem -LiteralPath "$work/slurm" | Get-Content | Out-String | Should -Not -Match "it's"
    }

    It 'takes back what it submitted when sbatch refuses a stage' {
        Set-Content "$Tools/refuse" 3
        { Invoke-DuplicateSearch -LiteralPath $Files -WorkFolder (New-Path) -Engine Slurm } | Should -Throw '*invalid partition*' -ErrorId 'SlurmFailed,*'
        Get-Content "$Tools/cancelled" | Should -BeLike '*102 101'
    }

    It 'when stopped, cancels <Name>' -ForEach @(
        @{ Name = 'the jobs it submitted'; Marks = 'queued'; Cancels = $true }
        @{ Name = 'no job that it only follows'; Marks = 'queued', 'job1'; Cancels = $false }
    ) {
        $Marks | ForEach-Object { Set-Content "$Tools/$_" '' }
        $shell = [powershell]::Create().AddScript('Import-Module $args[0]; Invoke-DuplicateSearch -LiteralPath $args[1] -WorkFolder $args[2] -Engine Slurm')
        $running = $shell.AddArgument($Manifest).AddArgument("$Data/today.csv").AddArgument((New-Path)).BeginInvoke()
        while (-not $running.IsCompleted -and -not (Test-Path "$Tools/polled")) { Start-Sleep -Milliseconds 20 }
        $shell.Stop()
        $shell.InvocationStateInfo.State | Should -Be 'Stopped'
        Test-Path "$Tools/cancelled" | Should -Be $Cancels
    }

    It 'does not take an empty queue for success' {
        { Invoke-DuplicateSearch -LiteralPath $Files -WorkFolder (New-Path) -Engine Slurm } | Should -Throw -ErrorId 'TaskFailed,*'
    }
}
