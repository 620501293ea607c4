BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    . "$PSScriptRoot/StoreRows.ps1"
    . "$PSScriptRoot/StoreProcesses.ps1"
    $seeded = New-StorePath
    $null = Find-NearDuplicate $Customers -Store $seeded

    # Starts a run in another runspace, and returns once it has written a row and stalled.
    function Start-StalledRun([string] $Store) {
        $stalled = [Threading.ManualResetEventSlim]::new()
        $shell = [powershell]::Create().AddScript({
                param($Manifest, $Path, $Store, $Stalled)
                Import-Module $Manifest
                Find-NearDuplicate $Path -Store $Store -Return All | ForEach-Object { $Stalled.Set(); Start-Sleep 600 }
            }).AddParameters(@($Manifest, $Today, $Store, $stalled))
        $null = $shell.BeginInvoke()
        $stalled.Wait(60000) | Should -BeTrue
        $shell
    }
}

Describe 'A run that does not finish' {
    It 'leaves <Subject> as it was after <Case>' -ForEach @(
        foreach ($subject in 'a store', 'an empty folder') {
            @{ Subject = $subject; Case = 'a stopped pipeline'; Run = { Find-NearDuplicate $Today -Store $store -Return All | Select-Object -First 40 } }
            @{ Subject = $subject; Case = 'an error downstream'; Run = { { Find-NearDuplicate $Today -Store $store | ForEach-Object { throw 'later' } } | Should -Throw 'later' } }
            @{ Subject = $subject; Case = 'an error upstream'; Run = { { & { Import-Csv $Today; throw 'earlier' } | Find-NearDuplicate -Store $store } | Should -Throw 'earlier' } }
            @{ Subject = $subject; Case = 'Ctrl+C'; Run = { $shell = Start-StalledRun $store; $shell.Stop(); $shell.Dispose() } }
            @{ Subject = $subject; Case = '-ErrorAction Stop'; Run = {
                    $rows = Import-Csv $Today
                    $rows[-1].Id = ''
                    { $rows | Find-NearDuplicate -Store $store -ErrorAction Stop } | Should -Throw -ErrorId 'InvalidId,*'
                }
            }
        }
    ) {
        $store = New-StorePath
        if ($Subject -eq 'a store') { Copy-Item $seeded $store }
        $files = { "$(Get-ChildItem (Split-Path $store) -Force | ForEach-Object { $_.Name, (Get-Hash $_) })" }
        $before = & $files
        $null = & $Run 3>$null
        & $files | Should -Be $before
    }

    It 'leaves the store as it was when the disk is full' -Skip:$IsWindows {
        $store = New-StorePath
        Copy-Item $seeded $store
        Import-Csv $Customers | ForEach-Object { $_.Id += 'x'; $_ } | Export-Csv "$TestDrive/more.csv"
        Set-Content "$TestDrive/full.ps1" 'Import-Module $args[0]; try { $null = Find-NearDuplicate $args[1] -Store $args[2] } catch { $_.FullyQualifiedErrorId }'

        # A limit on file size stands in for the disk. The runtime's own double mapping of code would not fit under it.
        $limit = 'trap "" XFSZ; ulimit -f $0; DOTNET_EnableWriteXorExecute=0 exec "$@"'
        $blocks = (Get-Item $store).Length / 512 + 8
        sh -c $limit $blocks @(Get-PwshCommand) -NoProfile -File "$TestDrive/full.ps1" $Manifest "$TestDrive/more.csv" $store | Should -BeLike 'FileWriteFailed,*'
        (Get-SketchStore $store).RecordCount | Should -Be 300
        Get-Hash $store | Should -Be (Get-Hash $seeded)
    }

    It 'loses nothing committed when it is killed' {
        (Invoke-KillRound (New-StorePath) -Kills 6 -Seed 7).BatchesCommitted | Should -BeGreaterThan 0
    }

    It 'leaves a store of format 1 as it was or wholly migrated when it is killed' {
        { Invoke-MigrationKillRound (New-StorePath) -Kills 4 -Seed 7 } | Should -Not -Throw
    }
}

Describe 'Runs at the same time' {
    It 'make a second writer fail clearly, while readers see the last commit' {
        $store = New-StorePath
        Copy-Item $seeded $store
        $shell = Start-StalledRun $store
        try {
            { Find-NearDuplicate $Today -Store $store -TimeoutSeconds 0 } | Should -Throw -ErrorId 'StoreBusy,*'
            { Remove-SketchRecord $store C1001 -TimeoutSeconds 0 } | Should -Throw -ErrorId 'StoreBusy,*'
            (Get-SketchStore $store).RecordCount | Should -Be 300
            Find-NearDuplicate $Today -Store $store -NoUpdate | Should -Not -BeNullOrEmpty
        }
        finally { $shell.Dispose() }
    }

    It 'let a writer commit while the pipeline of a reader is stalled' {
        $store = New-StorePath
        Copy-Item $seeded $store
        $readers = { Get-SketchRecord $store }, { Find-NearDuplicate $Today -Store $store -NoUpdate },
            { Find-NearestNeighbor $Today -Store $store },
            { Find-NearDuplicate $Today -Store $store -NoUpdate -Return Pairs }
        $null = foreach ($place in 0..3) {
            & $readers[$place] |
                ForEach-Object { Remove-SketchRecord $store "C100$($place + 1)" -TimeoutSeconds 0; $_ } |
                Select-Object -First 1
        }
        $null = & { Import-Csv $Today; Remove-SketchRecord $store C1005 -TimeoutSeconds 0 } |
            Find-NearDuplicate -Store $store -NoUpdate
        (Get-SketchStore $store).RecordCount | Should -Be 295
    }

    It 'lose nothing with two writers and a reader, starting from no store' {
        $store = New-StorePath
        $writers = 'a', 'b' | ForEach-Object { Start-StoreWriter $store $_ 1 15 }
        try {
            $seen = 0
            while ($writers.HasExited -contains $false) {
                $a, $b = Get-CommittedBatchCount $store 'a', 'b'
                $a + $b | Should -BeGreaterOrEqual $seen
                $seen = $a + $b
                Start-Sleep -Milliseconds 10
            }
        }
        finally { $writers.Kill() }
        $writers.ExitCode | Should -Be 0, 0
        Get-CommittedBatchCount $store 'a', 'b' | Should -Be 15, 15
    }
}

Describe 'A file that is not a sound store' {
    It 'is refused by name and left untouched when it is <Case>' -ForEach @(
        @{ Case = 'truncated'; Id = 'StoreDamaged'; Spoil = { $bytes[0..($bytes.Count / 2 - 1)] } }
        @{ Case = 'one byte short'; Id = 'StoreDamaged'; Spoil = { $bytes[0..($bytes.Count - 2)] } }
        @{ Case = 'altered'; Id = 'StoreDamaged'
            Spoil = { $at = [Text.Encoding]::Latin1.GetString($bytes).IndexOf('C1200'); $bytes[$at]++; $bytes } }
        @{ Case = 'empty'; Id = 'NotAStore'; Spoil = { } }
        @{ Case = 'a CSV'; Id = 'NotAStore'; Spoil = { [IO.File]::ReadAllBytes($Today) } }
        @{ Case = 'another database'; Id = 'NotAStore'; Spoil = { $bytes[68] = 0; $bytes } }
        @{ Case = 'of a newer format'; Id = 'NewerFormat'; Spoil = { $bytes[63] = 3; $bytes } }
    ) {
        $store, $bytes = (New-StorePath), [IO.File]::ReadAllBytes($seeded)
        [IO.File]::WriteAllBytes($store, [byte[]] @(& $Spoil))
        $hash = Get-Hash $store
        foreach ($call in { Find-NearDuplicate $Today -Store $store }, { Get-SketchRecord $store }, { Optimize-SketchStore $store }) {
            $call | Should -Throw '*seen.signfull*' -ErrorId "$Id,*"
        }
        Test-SketchStore $store -WarningAction SilentlyContinue | Should -BeFalse
        Get-Hash $store | Should -Be $hash
        @(Get-ChildItem (Split-Path $store) -Force).Count | Should -Be 1
    }
}

Describe 'The path of a store' {
    It 'is taken literally' {
        $store = Join-Path $TestDrive "a [1]; Mode=Memory #%41 'é'.signfull"
        $null = Invoke-Night $store 'a=0'
        Invoke-Night $store 'b=1' | Should -Be 'b>a'
        Test-Path -LiteralPath $store | Should -BeTrue
    }

    It 'must be in a folder that exists' {
        { Invoke-Night "$TestDrive/none/seen.signfull" 'a=0' } | Should -Throw -ErrorId 'FileWriteFailed,*'
    }

    It 'may be read-only for a reader' -Skip:([Environment]::IsPrivilegedProcess -and -not $IsWindows) {
        $store = New-StorePath
        (Copy-Item $seeded $store -PassThru).IsReadOnly = $true
        Find-NearDuplicate $Today -Store $store -NoUpdate | Should -Not -BeNullOrEmpty
        { Find-NearDuplicate $Today -Store $store } | Should -Throw -ErrorId 'FileWriteFailed,*'
    }
}
