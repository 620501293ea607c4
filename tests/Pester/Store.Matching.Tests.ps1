BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    . "$PSScriptRoot/StoreRows.ps1"
    $seeded = New-StorePath
    $null = Find-NearDuplicate $Customers -Store $seeded -KeepProperty Name -Threshold 0.6
}

Describe 'Find-NearDuplicate -Store' {
    BeforeEach { $store = New-StorePath }

    It 'gives a first batch the answer of a run without a store' {
        Find-NearDuplicate $Customers -Store $store -Return All | ConvertTo-Csv | Should -Be (Find-NearDuplicate $Customers -Return All | ConvertTo-Csv)
        (Get-ChildItem (Split-Path $store) -Force).Name | Should -Be 'seen.signfull'
    }

    It 'estimates against stored rows, and is exact within the batch' {
        $null = Invoke-Night $store 'a=0'
        $rows = New-Point b=20 c=0 d=90 e=100 | Find-NearDuplicate -Store $store -Return Duplicates
        "$($rows.KeeperId)" | Should -Be 'a a d'
        [Math]::Abs($rows[0].Similarity - 0.9397) | Should -BeLessThan (4 * $rows[0].StandardError)
        $rows[1].StandardError | Should -BeGreaterThan 0 -Because 'equal signs do not prove equal rows'
        $rows[2].StandardError | Should -Be 0
    }

    It 'holds each row to its keeper and not to a stored duplicate' {
        $null = Invoke-Night $store 'a=0', 'b=20'
        Invoke-Night $store 'c=38' | Should -Be 'c>c'
    }

    It 'leaves stored keepers keepers under -Keep <_>' -ForEach 'Typical', 'Last' {
        $null = Invoke-Night $store 'a=0'
        $rows = New-Point a=1 b=10 c=11 d=12 | Find-NearDuplicate -Store $store -Keep $_ -Return All
        "$($rows.KeeperId)" | Should -Be 'a a a a'
    }

    It 'is exact where a stored keeper is in the batch too' {
        $null = Invoke-Night $store 'a=0'
        $rows = New-Point a=0 in=25.8 out=-25.9 | Find-NearDuplicate -Store $store -Return Duplicates
        "$($rows.RowId) $($rows.StandardError)" | Should -Be 'in 0'
    }

    It 'shows a stored keeper, with its kept columns alone, above its new duplicates' {
        $keeper, $duplicate = Find-NearDuplicate $Today -Store $seeded -NoUpdate | Select-Object -First 2
        $keeper.IsDuplicate | Should -BeFalse
        $duplicate.KeeperId | Should -Be $keeper.Id
        $keeper.Name | Should -BeExactly (Import-Csv $Customers | Where-Object Id -EQ $keeper.Id).Name
        $keeper.Street | Should -BeNullOrEmpty
        $keeper.PSObject.Properties.Name | Should -Be $duplicate.PSObject.Properties.Name
    }

    It 'lists pairs with stored duplicates too' {
        $null = Invoke-Night $store 'a=0', 'b=20'
        $pairs = New-Point c=35 d=5 e=55 | Find-NearDuplicate -Store $store -Return Pairs
        $pairs.ForEach({ "$($_.QueryId)-$($_.MatchId)" }) | Should -Be 'c-b', 'd-a', 'd-b', 'e-c'
    }

    It 'repeats its <_> for a batch that comes again, and changes no byte' -ForEach 'Groups', 'Duplicates', 'All', 'Pairs', 'Unique' {
        $kind = $_
        $run = { param($Path) Find-NearDuplicate $Path -Store $store -Return $kind | ConvertTo-Csv }
        $first, $second = (& $run $Customers), (& $run $Today)
        $second.Count | Should -BeGreaterThan 5
        $null = Import-Csv $Today | Select-Object @{ Name = 'Id'; Expression = { "later$($_.Id)" } }, * -ExcludeProperty Id | Find-NearDuplicate -Store $store
        $hash = Get-Hash $store
        & $run $Today | Should -BeExactly $second
        & $run $Customers | Should -BeExactly $first
        Get-Hash $store | Should -Be $hash
    }

    It 'treats new content under a known id as an update: <Case>' -ForEach @(
        @{ Case = 'a duplicate that stays'; Batch = 'b=-5'; Expected = 'a>a b>a c>a d>d' }
        @{ Case = 'a duplicate that moves'; Batch = 'b=95'; Expected = 'a>a b>d c>a d>d' }
        @{ Case = 'a duplicate that leaves'; Batch = 'b=180'; Expected = 'a>a b>b c>a d>d' }
        @{ Case = 'a keeper that loses one'; Batch = 'a=-13'; Expected = 'a>a b>a c>c d>d' }
        @{ Case = 'a keeper that loses all'; Batch = 'a=180'; Expected = 'a>a b>b c>b d>d' }
        @{ Case = 'a whole group'; Batch = 'c=201', 'b=200', 'a=190'; Expected = 'a>a b>a c>a d>d' }
        @{ Case = 'a loner that now matches'; Batch = 'd=2'; Expected = 'a>a b>a c>a d>a' }
        @{ Case = 'the old content forgotten'; Batch = 'd=180', 'e=90', 'f=181'; Expected = 'a>a b>a c>a d>d e>e f>d' }
    ) {
        $null = Invoke-Night $store 'a=0', 'b=5', 'c=20', 'd=90'
        $output = Invoke-Night $store $Batch
        Format-Store $store | Should -Be $Expected
        Invoke-Night $store $Batch | Should -Be $output
    }

    It 'records the last row of a repeated id, with a warning' {
        $rows = New-Point a=0 b=90 b=1 b=1 a=0 | Find-NearDuplicate -Store $store -Keep Last -Return All -WarningVariable warnings -WarningAction SilentlyContinue
        "$($rows.IsDuplicate)" | Should -Be 'True False True True False'
        @($warnings -like "*'a' is on more than one row*").Count | Should -Be 1
        Format-Store $store | Should -Be 'b>a a>a'
    }

    It 'gives each row once from a batch that holds every row twice' {
        $rows = Import-Csv $Today
        $alone = $rows + $rows | Find-NearDuplicate -Threshold 0.9 -Return Unique -WarningAction Ignore
        $stored = $rows + $rows | Find-NearDuplicate -Threshold 0.9 -Return Unique -Store $store -WarningAction Ignore
        $stored.Id | Should -Be $alone.Id
    }

    It 'records blank rows, which match nothing' {
        $rows = @(@{ Id = 1; Name = 'Ada Lovelace' }, @{ Id = 2; Name = '' })
        $null = $rows | Find-NearDuplicate -Store $store -WarningAction SilentlyContinue
        $null = @{ Id = 1; Name = '' }, @{ Id = 3; Name = '' }, @{ Id = 4; Name = 'Ada Lovelace' } | Find-NearDuplicate -Store $store
        Format-Store $store | Should -Be '1>1 2>2 3>3 4>4'
    }

    It 'returns rows that are unreadable or have no id, but does not record them' {
        $null = Invoke-Night $store 'a=0'
        $batch = @([pscustomobject]@{ Id = 'a'; Point = [double]::NaN, 1.0 }) + (New-Point =90 b=1)
        $rows = $batch | Find-NearDuplicate -Store $store -Return All -ErrorVariable errors -ErrorAction SilentlyContinue
        $rows.Count | Should -Be 3
        $errors.Count | Should -Be 2
        $errors[1].FullyQualifiedErrorId | Should -BeLike 'InvalidId,*'
        Format-Store $store | Should -Be 'a>a b>a'
    }

    It 'remembers -GroupBy without its values, however many other groups have the row' {
        $rows = 1..30 | ForEach-Object { [pscustomobject]@{ Id = $_; Name = 'Acme Trading'; Tenant = "tenant$_" } }
        $null = $rows | Find-NearDuplicate -Store $store -GroupBy Tenant -WarningAction SilentlyContinue
        $new = @{ Id = 'x'; Name = 'Acme Trading'; Tenant = 'tenant29' }, @{ Id = 'y'; Name = 'Acme Trading'; Tenant = 'other' }
        "$(($new | Find-NearDuplicate -Store $store -Return All).KeeperId)" | Should -Be '29 y'
        Test-FileHolds $store 'tenant' | Should -BeFalse
    }

    It 'honours -Exception for new rows and for recorded duplicates' {
        $null = Invoke-Night $store 'a=0', 'b=5', 'c=10'
        'RowId,KeeperId', 'b,a', 'd,c' | Set-Content "$TestDrive/decisions.csv"
        Invoke-Night $store 'd=-3', 'e=-4' @{ Exception = "$TestDrive/decisions.csv" } | Should -Be 'd>b e>a'
        Invoke-Night $store 'a=0', 'b=5', 'c=10' | Should -Be 'a>a b>b c>a'
    }

    It 'only looks with -<_>' -ForEach 'NoUpdate', 'WhatIf' {
        $switch, $hash = @{ $_ = $true }, (Get-Hash $seeded)
        $seen = Find-NearDuplicate $Today -Store $seeded @switch | ConvertTo-Csv
        Get-Hash $seeded | Should -Be $hash
        Copy-Item $seeded $store
        Find-NearDuplicate $Today -Store $store | ConvertTo-Csv | Should -Be $seen
    }

    It 'makes no file under -WhatIf, with no rows, or when it only looks' {
        Invoke-Night $store 'a=0', 'b=1' @{ WhatIf = $true } | Should -Be 'a>a b>a'
        @() | Find-NearDuplicate -Store $store
        { Find-NearDuplicate $Today -Store $store -NoUpdate } | Should -Throw -ErrorId 'FileNotFound,*'
        Get-ChildItem (Split-Path $store) -Force | Should -BeNullOrEmpty
    }

    It 'holds no text unless asked' {
        $row = (Import-Csv $Customers)[0]
        Test-FileHolds $seeded $row.Name | Should -BeTrue
        Test-FileHolds $seeded $row.Street | Should -BeFalse
    }

    It 'needs only -Store after the first run' {
        $null = Find-NearDuplicate $Customers -Store $store -IdProperty Email -Property Name, City -Weight @{ Name = 2 } -WarningAction SilentlyContinue -ErrorAction SilentlyContinue -InformationVariable told
        $info = Get-SketchStore $store
        "$told" | Should -BeLike "*-Threshold $($info.Threshold).*"
        $row = (Import-Csv $Customers)[0]
        $found = [ordered]@{ City = $row.City; Other = 'x'; Name = $row.Name; Email = 'new' } | Find-NearDuplicate -Store $store -Return Duplicates
        "$($found.RowId) $($found.Similarity)" | Should -Be 'new 1'
        { $row | Select-Object Id, Name, City | Find-NearDuplicate -Store $store } | Should -Throw "*'Email'*" -ErrorId 'IdRequired,*'
    }

    It 'refuses a contradicting -<Name> by name' -ForEach @(
        @{ Name = 'Threshold'; Value = 0.7 }, @{ Name = 'Seed'; Value = 9 }, @{ Name = 'ProjectionCount'; Value = 512 }
        @{ Name = 'Weight'; Value = @{ Name = 2 } }, @{ Name = 'Standardize'; Value = $true }, @{ Name = 'GroupBy'; Value = 'Country' }
        @{ Name = 'As'; Value = 'Vector' }, @{ Name = 'Dimension'; Value = 6 }, @{ Name = 'Property'; Value = 'Name', 'City' }, @{ Name = 'Matrix' }
    ) {
        $setting, $hash = @{ $Name = $Value ?? (New-ProjectionMatrix -ProjectionCount 1024) }, (Get-Hash $seeded)
        { Find-NearDuplicate $Today -Store $seeded @setting } | Should -Throw "*-$Name*" -ErrorId '*Mismatch,*'
        Get-Hash $seeded | Should -Be $hash
    }

    It 'asks for ids' {
        { 'one line', 'another' | Find-NearDuplicate -Store $store } | Should -Throw '*-IdProperty*' -ErrorId 'IdRequired,*'
    }

    It 'asks for -Store with -NoUpdate' {
        { Find-NearDuplicate $Today -NoUpdate } | Should -Throw -ErrorId 'MissingParameter,*'
    }

    It 'warns of a first batch too small to learn from, and lets the first larger one choose the threshold' {
        $first, $rest = (Import-Csv "$Root/examples/data/labelled.csv").Where({ $_.Id -eq 'C1004' }, 'Split')
        $options = @{ Store = $store; MatchBy = 'Cosine'; ExcludeProperty = 'Person'; KeepProperty = 'Person' }
        $null = $first | Find-NearDuplicate @options -WarningVariable warnings -WarningAction SilentlyContinue
        "$warnings" | Should -BeLike '*-Matrix*'
        $null = $rest[0..149] | Find-NearDuplicate -Store $store -InformationVariable told
        $null = $rest[150..299] | Find-NearDuplicate -Store $store -InformationVariable +told
        $told.Count | Should -Be 1
        $right, $wrong = (Get-SketchRecord $store).Where({ $_.Id -ne $_.KeeperId }).Where({ $_.Person -eq (Get-SketchRecord $store $_.KeeperId).Person }, 'Split')
        $right.Count | Should -BeGreaterOrEqual 40
        $wrong.Count | Should -BeLessOrEqual 3
    }
}
