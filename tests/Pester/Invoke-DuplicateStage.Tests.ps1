BeforeAll {
    . "$PSScriptRoot/Common.ps1"

    function Get-Result($Search) { ($Search.ResultFiles | ForEach-Object { Get-Content -LiteralPath $_ -Raw }) -join '' }

    function Get-Part([string] $Work) { Get-ChildItem "$Work/stages" -Recurse -Filter *.part | ForEach-Object { "$_ $($_.LastWriteTimeUtc.Ticks)" } }

    $Files = Copy-Item "$Root/examples/data/customers.csv", "$Root/examples/data/today.csv" $TestDrive -PassThru | ForEach-Object FullName
    $Settings = @{ LiteralPath = $Files; PartitionCount = 3 }
    $Expected = Get-Result (Invoke-DuplicateSearch @Settings -WorkFolder "$TestDrive/whole")
}

Describe 'The stages of a search' {
    BeforeEach { $Work = Join-Path $TestDrive ([guid]::NewGuid()) }

    It 'run under any engine, with more tasks than parts' {
        foreach ($stage in Initialize-DuplicateSearch @Settings -WorkFolder $Work | Get-DuplicateStage) {
            $stage.IsComplete | Should -BeFalse
            3..0 | ForEach-Object { $stage | Invoke-DuplicateStage -TaskIndex $_ -TaskCount 4 }
        }
        (Get-DuplicateStage $Work).DoneCount | Should -Be 2, 1, 3, 1, 3, 3, 3, 3, 1, 2
        Get-Result (Initialize-DuplicateSearch @Settings -WorkFolder $Work) | Should -BeExactly $Expected
    }

    It 'refuse to start on incomplete input' {
        $null = Initialize-DuplicateSearch @Settings -WorkFolder $Work
        Invoke-DuplicateStage $Work Read -TaskIndex 0 -TaskCount 2
        { Invoke-DuplicateStage $Work Fit } | Should -Throw -ErrorId 'IncompleteInput,*'
        (Get-DuplicateStage $Work)[0].MissingParts | Should -Be 1
    }

    It 'check the task index' {
        { Invoke-DuplicateStage $Work Read -TaskIndex 2 -TaskCount 2 } | Should -Throw -ErrorId 'ValueOutOfRange,*'
        { Invoke-DuplicateStage $Work Read -TaskCount 2 } | Should -Throw -ErrorId 'MissingParameter,*'
    }

    It 'redo only what the results still need' {
        $search = Invoke-DuplicateSearch @Settings -WorkFolder $Work
        Remove-Item "$Work/stages/Band", "$Work/stages/Sketch" -Recurse
        $before = Get-Part $Work
        Invoke-DuplicateStage $Work Confirm
        Set-Content -LiteralPath $search.ResultFiles[1] (Get-Content -LiteralPath $search.ResultFiles[1] -Raw).Replace('a', 'b') -NoNewline
        (Get-Item -LiteralPath $search.ResultFiles[0]).LastWriteTime = '2001-01-01'

        Get-Result (Invoke-DuplicateSearch -WorkFolder $Work) | Should -BeExactly $Expected
        @(Get-Part $Work | Where-Object { $_ -notin $before }) | Should -BeLike '*Write*00001.part*'
    }

    It 'set a damaged part aside, and make it again' {
        $null = Invoke-DuplicateSearch @Settings -WorkFolder $Work
        Remove-Item "$Work/stages/Propose", "$Work/stages/Gather", "$Work/stages/Confirm", "$Work/stages/Group", "$Work/results" -Recurse
        $bytes = [IO.File]::ReadAllBytes("$Work/stages/Band/00001.part")
        $bytes[1000] = $bytes[1000] -bxor 1
        [IO.File]::WriteAllBytes("$Work/stages/Band/00001.part", $bytes)

        { Invoke-DuplicateSearch -WorkFolder $Work } | Should -Throw -ErrorId 'DamagedPart,*'
        Get-Result (Invoke-DuplicateSearch -WorkFolder $Work) | Should -BeExactly $Expected
    }

    It 'give the same result after a task is killed midway' {
        $file = "$Work.csv"
        $random = [Random]::new(1)
        Set-Content $file (@('Name') + (1..6000 | ForEach-Object { "customer $($random.Next(5000) * 7919) of $($random.Next(2))" }))
        $settings = @{ LiteralPath = $file; Threshold = 0.8; PartitionCount = 1 }
        $null = Initialize-DuplicateSearch @settings -WorkFolder $Work
        'Read', 'Fit' | ForEach-Object { Invoke-DuplicateStage $Work $_ }
        Set-Content "$Work.ps1" 'Import-Module $args[0]; Invoke-DuplicateStage $args[1] Sketch'
        $program, $first = Get-PwshCommand
        $task = [Diagnostics.Process]::Start($program, [string[]] (@($first | Where-Object { $_ }) + '-NoProfile', '-File', "$Work.ps1", $Manifest, $Work))
        try { while (-not $task.HasExited -and -not [IO.Directory]::GetFiles("$Work/stages", '*.tmp', 'AllDirectories')) { [Threading.Thread]::Sleep(1) } }
        finally { $task.Kill(); $task.WaitForExit() }

        (Get-DuplicateStage $Work)[2].DoneCount | Should -Be 0
        Get-Result (Invoke-DuplicateSearch -WorkFolder $Work) | Should -BeExactly (Get-Result (Invoke-DuplicateSearch @settings -WorkFolder "$Work-whole"))
        Get-ChildItem $Work -Recurse -Force -Filter *.tmp | Should -BeNullOrEmpty
    }

    It 'refuse changed settings, given or edited' {
        Initialize-DuplicateSearch @Settings -WorkFolder $Work -Threshold 0.7 | Invoke-DuplicateStage -Stage Read
        { Invoke-DuplicateSearch @Settings -WorkFolder $Work -Threshold 0.8 } | Should -Throw '*-Threshold*' -ErrorId 'SettingsChanged,*'
        { Invoke-DuplicateSearch -LiteralPath $Files[0] -WorkFolder $Work -Threshold 0.7 } | Should -Throw '*-Path*' -ErrorId 'SettingsChanged,*'
        { Invoke-DuplicateSearch -WorkFolder $Work -Threshold 0.8 } | Should -Throw -ErrorId 'ConflictingParameters,*'
        { Invoke-DuplicateSearch -WorkFolder $Work -Property Name } | Should -Throw -ErrorId 'ConflictingParameters,*'

        Set-Content "$Work/search.json" (Get-Content "$Work/search.json" -Raw).Replace('"Threshold": 0.7', '"Threshold": 0.8')
        { Invoke-DuplicateStage $Work Fit } | Should -Throw -ErrorId 'SettingsChanged,*'
    }

    It 'refuse an input that has changed' {
        $file = (Copy-Item $Files[1] "$Work.csv" -PassThru).FullName
        $null = Initialize-DuplicateSearch -LiteralPath $file -WorkFolder $Work
        Add-Content $file (Get-Content $file -Tail 1)
        { Invoke-DuplicateStage $Work Read } | Should -Throw -ErrorId 'InputChanged,*'
        { Invoke-DuplicateSearch -LiteralPath $file -WorkFolder $Work } | Should -Throw -ErrorId 'InputChanged,*'
    }

    It 'are launched by one command at a time' {
        $null = Initialize-DuplicateSearch @Settings -WorkFolder $Work
        $lock = [IO.File]::Open("$Work/launch.lock", 'Create', 'Write', 'None')
        try { { Invoke-DuplicateSearch -WorkFolder $Work } | Should -Throw -ErrorId 'WorkFolderBusy,*' } finally { $lock.Dispose() }
    }

    It 'read a work folder of format 1, and refuse a newer one' {
        Copy-Item "$Fixtures/format-1/work-folder" $Work -Recurse
        $search = Invoke-DuplicateSearch -WorkFolder $Work
        $search.IsComplete, $search.RowCount, $search.DuplicateCount, $search.Threshold | Should -Be $true, 3, 1, 0.7

        Set-Content "$Work/search.json" (Get-Content "$Work/search.json" -Raw).Replace('"Format": 1', '"Format": 3')
        { Get-DuplicateStage $Work } | Should -Throw -ErrorId 'NewerFormat,*'
    }

    It 'read a work folder of format 2' {
        Copy-Item "$Fixtures/format-2/work-folder" $Work -Recurse
        $search = Invoke-DuplicateSearch -WorkFolder $Work
        $search.IsComplete, $search.MatchBy, $search.RowCount, $search.DuplicateCount | Should -Be $true, 'Fields', 3, 1
        $search.Summary | Should -BeLike '3 rows: 1 duplicate in 1 group.*Compared: Name*'
    }
}

# The fixture has every part that 1.0 made. Its input is named by a relative path, so that it can be anywhere.
Describe 'A search that 1.0 left unfinished' {
    BeforeAll { $Written = Get-Content "$Fixtures/format-1-stages/results/00000-people.csv" -Raw }
    BeforeEach {
        $copy = Join-Path $TestDrive ([guid]::NewGuid())
        $Work = (Copy-Item "$Fixtures/format-1-stages" $copy -Recurse -PassThru)[0].FullName
        (Get-Item "$Work/people.csv").LastWriteTimeUtc = [datetime]::new(2026, 1, 1, 0, 0, 0, [DateTimeKind]::Utc)
        $Before, [Environment]::CurrentDirectory = [Environment]::CurrentDirectory, $Work
    }
    AfterEach { [Environment]::CurrentDirectory = $Before }

    It 'ends with its answers, from <_> on' -ForEach @(
        'Fit', 'Sketch', 'Threshold', 'Band', 'Propose', 'Gather', 'Confirm', 'Group', 'Write'
    ) {
        $stages = (Get-DuplicateStage $Work).Stage
        $stages[$stages.IndexOf($_)..9] | ForEach-Object { Remove-Item "$Work/stages/$_" -Recurse }
        Get-Result (Invoke-DuplicateSearch -WorkFolder $Work) | Should -BeExactly $Written
    }

    It 'is resumed by cosine by the command that began it, under any later version' {
        Remove-Item "$Work/stages" -Recurse
        $quotedPath = Join-Path $Work people.csv | ConvertTo-Json
        $settings = (Get-Content "$Work/search.json" -Raw).Replace('"people.csv"', $quotedPath)
        Set-Content "$Work/search.json" $settings.Replace('"1.0.0"', '"0.9.0"')

        Get-Result (Invoke-DuplicateSearch (Join-Path $Work people.csv) -WorkFolder $Work) | Should -BeExactly $Written
        { Invoke-DuplicateSearch (Join-Path $Work people.csv) -WorkFolder $Work -MatchBy Fields } |
            Should -Throw -ErrorId 'SettingsChanged,*'
    }
}
