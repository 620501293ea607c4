BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    . "$PSScriptRoot/StoreRows.ps1"
}

Describe 'The nightly script' {
    BeforeAll {
        $nightly = "$Root/examples/Invoke-NightlyDeduplication.ps1"
        $inbox = New-Item -ItemType Directory "$TestDrive/in box"
        $store = "$TestDrive/seen.signfull"
    }

    It 'writes review files in which no cell is a formula, and logs each file' {
        Copy-Item $Customers "$inbox/1.csv"
        $notes = '=1+1', '+1', '-1', '@SUM(A1)', ' =1', "`t=1", 'a;=1', "a`n=1"
        $next = 0
        Import-Csv $Today | ForEach-Object { $_ | Add-Member '=Note' $notes[$next++ % $notes.Count] -PassThru } | Export-Csv "$inbox/2.csv"
        $script:mail = Invoke-Pwsh -File $nightly -Inbox $inbox -Store $store -Module $Manifest
        $LASTEXITCODE | Should -Be 0

        $review = Import-Csv "$inbox/review/2.*.csv"
        $review.Where({ $_.IsDuplicate -eq 'True' }).Count | Should -BeGreaterOrEqual 8
        $review."'=Note" | Should -Contain "'=1+1"
        $review.ForEach({ $_.PSObject.Properties.Value }) -match '(^|[;\n])\s*[-=+@]' | Should -BeNullOrEmpty
        (Get-Content "$store.log") -match ' OK [12]\.csv: \d+ duplicates$' | Should -HaveCount 2
        Get-ChildItem $inbox -File | Should -BeNullOrEmpty
    }

    It 'writes a page on which stored keepers can be read, and a summary that names it' {
        $keeperId = (Import-Csv "$inbox/review/2.*.csv").KeeperId -like 'C1*' | Select-Object -First 1
        $keeper = Import-Csv $Customers | Where-Object Id -EQ $keeperId
        $page = Get-Item "$inbox/review/2.*.html"
        (Import-Csv "$inbox/review/2.*.csv" | Where-Object RowId -EQ $keeperId).Street | Should -Be $keeper.Street
        Get-Content $page -Raw | Should -BeLike "*$($keeper.Phone)*"

        $mail[0] | Should -Match '^Nightly deduplication: \d+ duplicates in 2 files$'
        "$mail" | Should -BeLike "*$($page.Name)*The store has 340 rows*"
        Get-Content "$inbox/review/summary.txt" | Should -Be $mail
    }

    It 'takes in decisions, and exits with 1 on a bad file, which stays in the inbox and out of the store' {
        $duplicate = Import-Csv "$inbox/review/2.*.csv" | Where-Object IsDuplicate -EQ 'True' | Select-Object -First 1
        $duplicate | Select-Object RowId, KeeperId | Export-Csv -LiteralPath "$inbox/decisions/saved [1].csv"
        @(Get-Content $Today) -replace '^C2', 'C3' -replace '^C3040' | Set-Content "$inbox/3.csv"
        $mail = Invoke-Pwsh -File $nightly -Inbox $inbox -Store $store -Module $Manifest 2>$null
        $LASTEXITCODE | Should -Be 1
        (Get-Content "$store.log")[-1] | Should -BeLike '* FAILED 3.csv: *'
        "$inbox/3.csv" | Should -Exist
        $mail[0] | Should -BeLike '*FAILED at 3.csv'
        (Get-SketchStore $store).RecordCount | Should -Be 340
        (Get-SketchRecord $store $duplicate.RowId).KeeperId | Should -Not -Be $duplicate.KeeperId
        Get-ChildItem "$inbox/decisions" | Should -BeNullOrEmpty
    }
}

Describe 'The test that users copy' {
    It 'passes on a clean file and on accepted pairs, and fails on a new one' {
        $catalog = Get-Content "$Root/examples/data/catalog.csv"
        $catalog + ($catalog[5] -replace '^[^,]*', 'copy') | Set-Content "$TestDrive/gained.csv"
        Find-NearDuplicate "$TestDrive/gained.csv" -Threshold 0.8 -Return Pairs | Export-Csv "$TestDrive/accepted.csv"
        Set-Content "$TestDrive/run.ps1" {
            param($Pester, $Manifest, $Test, $Folder)
            Import-Module $Pester, $Manifest
            $cases = @{}, @{ Path = "$Folder/gained.csv"; AcceptedPath = "$Folder/accepted.csv" }, @{ Path = "$Folder/gained.csv" }
            $tests = (Invoke-Pester -Container (New-PesterContainer -Path $Test -Data $cases) -Output None -PassThru).Tests
            "$($tests.Result) $($tests[-1].ErrorRecord)"
        }
        Invoke-Pwsh -File "$TestDrive/run.ps1" (Get-Module Pester).Path $Manifest "$Root/examples/NoNewDuplicates.Tests.ps1" $TestDrive |
            Should -BeLike 'Passed Passed Failed *and copy*'
    }
}
