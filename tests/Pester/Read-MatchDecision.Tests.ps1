BeforeDiscovery {
    . "$PSScriptRoot/Common.ps1"
    . "$Root/build/HelpPages.ps1"
    $examples = (Read-HelpPage Read-MatchDecision).Examples
    $noTmux = -not (Get-Command tmux -ErrorAction Ignore)
    if ($noTmux) { Write-Warning 'Skipping the terminal tests: tmux was not found.' }
}

BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $customers = Join-Path $Root 'examples/data/customers.csv'
}

Describe 'Read-MatchDecision without a console' {
    It 'fails at once, and writes nothing' {
        { Read-MatchDecision $customers -Decision "$TestDrive/none.csv" } | Should -Throw -ErrorId 'NoConsole,*'
        "$TestDrive/none.csv" | Should -Not -Exist
    }

    It 'refuses <Name>' -ForEach @(
        @{ Name = 'no file'; Id = 'MissingParameter'; Options = @{} }
        @{ Name = 'a wildcard to add to'; Id = 'MissingParameter'; Options = @{ Decision = 'answers-*.csv' } }
        @{ Name = 'a missing folder'; Id = 'FileWriteFailed'; Options = @{ Decision = 'no/such/answers.csv' } }
        @{ Name = 'a format that is not written'; Id = 'UnsupportedFormat'; Options = @{ Decision = 'answers.html' } }
    ) {
        { Read-MatchDecision $customers @Options } | Should -Throw -ErrorId "$Id,*"
    }

    It 'asks nothing under -WhatIf, and refuses to add to the input' {
        Read-MatchDecision $customers -Decision "$TestDrive/none.csv" -WhatIf
        "$TestDrive/none.csv" | Should -Not -Exist
        $copy = Copy-Item $customers $TestDrive -PassThru
        { Read-MatchDecision $copy -Decision $copy -WhatIf } | Should -Throw -ErrorId 'ColumnNotFound,*'
    }
}

Describe 'Read-MatchDecision in a terminal' -Skip:$noTmux {
    BeforeAll {
        . "$PSScriptRoot/Tmux.ps1"
        Start-Terminal
        $asking, $ended = '\[q\]uit:$', 'ready>$'
        $usual = 'Read-MatchDecision customers.csv -Decision answers.csv'

        function Get-Pair([string] $Screen) {
            [regex]::Match($Screen, '(?:Row|Input) (\S+) +(?:Row|Reference) (\S+)').Groups[1, 2].Value -join ' '
        }
        function Get-Saved {
            @(Import-Csv "$folder/answers.csv").ForEach({ "$($_.QueryId) $($_.MatchId) $($_.Decision)" -replace 'id:' })
        }
    }

    BeforeEach {
        $folder = (New-Item "$TestDrive/$(New-Guid)" -ItemType Directory).FullName
        Copy-Item "$Root/examples/data/*.csv" $folder
    }

    AfterEach { if ((Get-Screen) -notmatch $ended) { $null = Send-Key C-c $ended } }

    AfterAll { Stop-Terminal }

    It 'asks the best question, saves each answer at once, and can skip and undo' {
        $first = Get-Pair (Send-Command $usual $folder $asking)
        $best = Get-MatchQuestion $customers -Count 1
        $first | Should -Be "$($best.QueryId) $($best.MatchId)"

        $second = Get-Pair (Send-Key y $asking)
        Get-Saved | Should -Be "$first Duplicate"
        $refitted = Get-MatchQuestion $customers -Count 1 -Decision "$folder/answers.csv"
        $second | Should -Be "$($refitted.QueryId) $($refitted.MatchId)"

        $third = Get-Pair (Send-Key s $asking)
        $third | Should -Not -BeIn $first, $second
        Get-Pair (Send-Key u $asking) | Should -Be $second
        Get-Pair (Send-Key u $asking) | Should -Be $first
        Get-Saved | Should -BeNullOrEmpty
        Send-Key u $asking | Should -Match 'nothing to take back'

        $null = Send-Key N $asking
        Send-Key q $ended | Should -Match '1 answer added to answers\.csv'
        Get-Saved | Should -Be "$first NotDuplicate"
    }

    It 'keeps its answers through Ctrl+C, and goes on from them' {
        $command = 'Import-Csv customers.csv | Read-MatchDecision -Decision answers.csv'
        $first = Get-Pair (Send-Command $command $folder $asking)
        $second = Get-Pair (Send-Key y $asking)
        $null = Send-Key C-c $ended
        Get-Pair (Send-Command "$usual -Count 1" $folder $asking) | Should -Be $second
        $null = Send-Key n $ended
        Get-Saved | Should -Be "$first Duplicate", "$second NotDuplicate"

        $keepers = @{}
        Find-NearDuplicate $customers -Decision "$folder/answers.csv" -Return All |
            ForEach-Object { $keepers[$_.RowId] = $_.KeeperId }
        $keepers[(-split $first)] | Select-Object -Unique | Should -HaveCount 1
        $keepers[(-split $second)] | Select-Object -Unique | Should -HaveCount 2
    }

    It 'says when more answers would change little' {
        $person = @{}
        Import-Csv "$folder/labelled.csv" | ForEach-Object { $person[$_.Id] = $_.Person }
        $command = 'Read-MatchDecision labelled.csv -ExcludeProperty Person -Decision answers.csv'
        $screen = Send-Command $command $folder $asking
        while ($screen -match $asking -and $screen -notmatch 'would change little') {
            $one, $other = $person[(-split (Get-Pair $screen))]
            $screen = Send-Key ($one -eq $other ? 'y' : 'n') "($asking|$ended)"
        }
        $screen | Should -Match 'would change little'
        (Get-Saved).Count | Should -BeIn (8..19)
    }

    It 'marks differences in colour or in brackets, and lets no cell reach the terminal' {
        "Id,Name,Street`n1,Jonathan Smith,12 High Street`n2,Jonathon Smith`e[2J,14 High Street" |
            Set-Content "$folder/two.csv"
        $command = 'Read-MatchDecision two.csv -Decision answers.csv'
        Send-Command $command $folder $asking | Should -Match 'Street +14 High Street +<> 12 High Street'
        Get-Screen -Colour | Should -Match "Jonath(`e\[[\d;]+m)+o(`e\[[\d;]+m)+n"
        Send-Key s $ended | Should -Match 'no pair left'

        $plain = "`$PSStyle.OutputRendering = 'PlainText'; try { $command } finally { `$PSStyle.OutputRendering = 'Host' }"
        Send-Command $plain $folder $asking | Should -Match 'Jonath\[o\]n Smith \[\[2J\] +<> Jonath\[a\]n Smith'
    }

    It 'fails in another runspace instead of taking the keys of its parent' {
        $code = "Import-Module '$Manifest'; Read-MatchDecision '$customers' -Decision '$folder/answers.csv'"
        $run = "`$shell = [powershell]::Create().AddScript({ $code })"
        $report = 'try { $shell.Invoke(); $shell.Streams.Error } catch { $_.Exception.Message }'
        Send-Command "$run; $report" $folder $ended | Should -Match 'no console'
    }

    It 'runs the example "<Title>"' -ForEach $examples {
        $pair = Get-Pair (Send-Command $Code $folder $asking)
        $null = Send-Key n $asking
        $null = Send-Key Escape $ended
        Get-Saved | Should -Be "$pair NotDuplicate"
    }
}
