BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $Data = Join-Path $Root 'examples/data'
    $Files = (Join-Path $Data 'customers.csv'), (Join-Path $Data 'today.csv')

    function New-Path { Join-Path $TestDrive ([guid]::NewGuid()) }
}

Describe 'Invoke-DuplicateSearch -Engine Slurm' -Skip:$IsWindows {
    BeforeAll {
        # Stand-ins that note their arguments, one to a line. ./build.ps1 SlurmTest runs the real ones.
        $Tools = (New-Item (New-Path) -ItemType Directory).FullName
        $scripts = @{
            sbatch  = 'n=$(($(ls "$d" | grep -c "^job") + 1))
                [ "$n" = "$(cat "$d/refuse")" ] && { echo "invalid partition" >&2; exit 1; }
                printf "%s\n" "$@" > "$d/job$n"; echo "10$n;cluster"'
            squeue  = 'echo "$@ $SLURM_CLUSTERS" >> "$d/asked"; for names; do :; done
                [ -e "$d/queued" ] && [ -e "$d/job1" ] && echo "${names##*,}|101|0|RUNNING" && touch "$d/polled"
                true'
            scancel = 'echo "$@" > "$d/cancelled"'
        }
        foreach ($name in $scripts.Keys) {
            Set-Content "$Tools/$name" '#!/bin/sh', 'd=$(dirname "$0")', $scripts[$name]
            [IO.File]::SetUnixFileMode("$Tools/$name", 'UserRead, UserExecute')
        }

        function Get-Submitted {
            1..@(Get-ChildItem "$Tools/job*").Count | ForEach-Object { , (Get-Content "$Tools/job$_") }
        }

        function Get-Option([string[]] $Job, [string] $Name) { @($Job -like "--$Name=*")[-1] -replace '^[^=]*=' }

        # Runs a submitted job's first task, as a node would.
        function Invoke-Task([string[]] $Job) {
            $start = [array]::FindIndex($Job, [Predicate[string]] { $args[0] -like '*/task.sh' })
            $command = $Job | Select-Object -Skip $start
            env SLURM_ARRAY_TASK_ID=0 "SLURM_JOB_NAME=$(Get-Option $Job job-name)" sh @command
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
        $onSlurm = @{
            Engine = 'Slurm'; NoWait = $true; TaskCount = 3; CpusPerTask = 2
            SlurmPartition = 'big'; TimeLimit = New-TimeSpan -Hours 2; SbatchArgument = '--account=a b'
        }
        $search = Invoke-DuplicateSearch -WorkFolder $work @onSlurm -Memory 4GB -GroupMemory 30G

        $search.IsComplete | Should -BeFalse
        @(Get-ChildItem "$Tools/job*").Count | Should -Be 8
        $first = Get-Content "$Tools/job1"
        '--array=0,2', '--partition=big', '--time=120', '--mem=4096M', '--cpus-per-task=2', '--account=a b' |
            ForEach-Object { $first | Should -Contain $_ }
        $first[-3..-1] | Should -Be $work, 'Sketch', '3'
        $first -like '--dependency*' | Should -BeNullOrEmpty
        Get-Content "$Tools/job2" | Should -Contain '--dependency=afterok:101'
        Get-Content "$Tools/job7" | Should -Contain '--mem=30G'
        Get-ChildItem -LiteralPath "$work/slurm" | Get-Content | Out-String | Should -Not -Match "it's"
    }

    It 'stays on the cluster that sbatch chose: to submit, to cancel, and to follow from a later command' {
        $launch = @{ WorkFolder = New-Path; Engine = 'Slurm'; NoWait = $true }
        Set-Content "$Tools/refuse" 3
        { Invoke-DuplicateSearch -LiteralPath $Files @launch -SbatchArgument '--clusters=other,cluster' } | Should -Throw
        Get-Submitted | ForEach-Object { Get-Option $_ clusters } | Should -Be 'other,cluster', 'cluster'
        Get-Content "$Tools/cancelled" | Should -BeLike '*--clusters=cluster 102 101'

        Set-Content "$Tools/queued" ''
        $env:SLURM_CLUSTERS = 'elsewhere'
        try { $null = Invoke-DuplicateSearch @launch -WarningAction SilentlyContinue }
        finally { $env:SLURM_CLUSTERS = $null }
        Get-Content "$Tools/asked" -Tail 1 | Should -Match '--clusters=cluster (?!.*elsewhere)'
    }

    It 'queues no more than a thousand tasks, and a job to submit the rest' {
        $wide = @{ PartitionCount = 4096; TaskCount = 900 }
        $null = Invoke-DuplicateSearch -LiteralPath $Files -WorkFolder (New-Path) -Engine Slurm -NoWait @wide
        Get-Submitted | ForEach-Object { "$($_[-2]) $(Get-Option $_ array)" } |
            Should -Be 'Read 0-1', 'Fit 0-0', 'Sketch 0-899', 'Threshold 0-0', 'Submit 0-0'
    }

    It 'submits later stages from a job, within -QueueLimit and with the same options' {
        $work = New-Path
        $options = @{
            QueueLimit = 5; Memory = 1GB; TimeLimit = '2:00:00'
            SbatchArgument = '--account=a b', '--dependency=afterok:7'
        }
        $null = Invoke-DuplicateSearch -LiteralPath $Files -WorkFolder $work -PartitionCount 8 -Engine Slurm -NoWait @options
        'Read', 'Fit' | ForEach-Object { Invoke-DuplicateStage $work $_ }
        Set-Content "$Tools/queued" ''
        $log = Invoke-Task (Get-Submitted)[2]

        $jobs = Get-Submitted
        $jobs | ForEach-Object { "$($_[-2]) $(Get-Option $_ array)" } |
            Should -Be 'Read 0-1', 'Fit 0-0', 'Submit 0-0', 'Sketch 0-2', 'Submit 0-0' -Because "$log"
        'mem', 'time', 'account', 'clusters' | ForEach-Object { Get-Option $jobs[3] $_ } |
            Should -Be '1024M', '2:00:00', 'a b', 'cluster'
        $jobs[3] -like '--dependency*' | Should -BeNullOrEmpty
    }

    It 'knows a search by any path to its folder, and tells it from a copy' {
        $top = (New-Item (New-Path) -ItemType Directory).FullName
        $null = Initialize-DuplicateSearch -LiteralPath $Files -WorkFolder "$top/real/work"
        $null = New-Item "$top/link" -ItemType SymbolicLink -Target "$top/real"
        Copy-Item "$top/real/work" "$top/copy" -Recurse
        'real/work', 'link/work', 'copy' |
            ForEach-Object { $null = Invoke-DuplicateSearch -WorkFolder "$top/$_" -Engine Slurm -NoWait }

        $real, $linked, $copy = Get-Content "$Tools/asked" | ForEach-Object { $_ -replace '.*--name=' }
        $linked | Should -Be $real
        $copy | Should -Not -Be $real
    }

    It 'gives each task a start-up cache of its own, removes it, and passes on the exit code' {
        Set-Content ($shell = New-Path) '#!/bin/sh', 'touch "$XDG_CACHE_HOME/profile" && echo "$XDG_CACHE_HOME"; exit 7'
        [IO.File]::SetUnixFileMode($shell, 'UserRead, UserExecute')
        $onSlurm = @{ Engine = 'Slurm'; NoWait = $true; PowerShellPath = $shell }
        $null = Invoke-DuplicateSearch -LiteralPath $Files -WorkFolder (New-Path) @onSlurm
        $caches = 1, 2 | ForEach-Object { Invoke-Task (Get-Submitted)[0] }

        $LASTEXITCODE | Should -Be 7
        @($caches | Sort-Object -Unique).Count | Should -Be 2
        $caches | Should -Not -Exist
    }

    It 'takes back what it submitted when sbatch refuses a stage' {
        Set-Content "$Tools/refuse" 3
        { Invoke-DuplicateSearch -LiteralPath $Files -WorkFolder (New-Path) -Engine Slurm } |
            Should -Throw '*invalid partition*' -ErrorId 'SlurmFailed,*'
        Get-Content "$Tools/cancelled" | Should -BeLike '*102 101'
    }

    It 'when stopped, cancels <Name>' -ForEach @(
        @{ Name = 'the jobs it submitted'; Marks = 'queued'; Cancels = $true }
        @{ Name = 'no job that it only follows'; Marks = 'queued', 'job1'; Cancels = $false }
    ) {
        $Marks | ForEach-Object { Set-Content "$Tools/$_" '' }
        $code = 'Import-Module $args[0]; Invoke-DuplicateSearch -LiteralPath $args[1] -WorkFolder $args[2] -Engine Slurm'
        $shell = [powershell]::Create().AddScript($code)
        $running = $shell.AddArgument($Manifest).AddArgument("$Data/today.csv").AddArgument((New-Path)).BeginInvoke()
        while (-not $running.IsCompleted -and -not (Test-Path "$Tools/polled")) { Start-Sleep -Milliseconds 20 }
        $shell.Stop()
        $shell.InvocationStateInfo.State | Should -Be 'Stopped'
        Test-Path "$Tools/cancelled" | Should -Be $Cancels
    }

    It 'asks for its own user''s jobs alone, and does not take an empty queue for success' {
        { Invoke-DuplicateSearch -LiteralPath $Files -WorkFolder (New-Path) -Engine Slurm } |
            Should -Throw -ErrorId 'TaskFailed,*'
        Get-Content "$Tools/asked" | ForEach-Object { $_ -like "* --user=$([Environment]::UserName) *" } |
            Should -Be $true, $true
    }
}
