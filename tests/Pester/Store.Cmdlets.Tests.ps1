BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    . "$PSScriptRoot/StoreRows.ps1"
    $embeddings = "$Root/examples/data/embeddings.csv"
}

Describe 'Add-SketchRecord' {
    BeforeEach { $store = New-StorePath }

    It 'records every row as a keeper, and leaves the threshold to the first search' {
        Add-SketchRecord $Customers -Store $store
        $info = Get-SketchStore $store
        "$($info.RecordCount) $($info.DuplicateCount) $($info.ProjectionCount) [$($info.Threshold)]" | Should -Be '300 0 1024 []'
        (Find-NearDuplicate $Today -Store $store -Threshold 0.7 -Return Duplicates).KeeperId | Should -Contain 'C1245'
        (Get-SketchStore $store).Threshold | Should -Be 0.7
    }

    It 'takes a <Kind> matrix with <Coding.Coding>' -ForEach @(
        @{ Kind = 'Orthogonal'; Coding = @{ Coding = 'Sign' } }, @{ Kind = 'Trained'; Coding = @{ Coding = 'Sign' } }, @{ Kind = 'Gaussian'; Coding = @{ Coding = 'Full' } }
        @{ Kind = 'Gaussian'; Coding = @{ Coding = 'LloydMax'; Bits = 3 } }, @{ Kind = 'Gaussian'; Coding = @{ Coding = 'UniformOffset'; BinWidth = 1.5 } }
    ) {
        $rows = Import-Csv $embeddings | Select-Object Id, Embedding
        $matrix = $rows | New-ProjectionMatrix -Kind $Kind -ProjectionCount 128
        $rows | Add-SketchRecord -Store $store -Matrix $matrix @Coding
        $info = Get-SketchStore $store
        $info.Matrix.Fingerprint | Should -Be $matrix.Fingerprint
        $Coding.Keys | ForEach-Object { $info.$_ | Should -Be $Coding[$_] }

        $copies = 'x', 'y' | ForEach-Object { @{ Id = $_; Embedding = $rows[7].Embedding } }
        ($copies | Find-NearDuplicate -Store $store -Threshold 0.9 -Return Duplicates).KeeperId | Should -Be $rows[7].Id, $rows[7].Id
        Remove-SketchRecord $store $rows[7].Id
        Test-SketchStore $store | Should -BeTrue
    }

    It 'needs no -Property, and gives no warning, once it holds vectors from one column' {
        Add-SketchRecord $embeddings -Property Embedding -Store $store
        Add-SketchRecord "$Root/examples/data/queries.csv" -Store $store -WarningVariable warned
        $warned | Should -BeNullOrEmpty
    }

    It 'remembers the names of columns that its matrix does not know' {
        [pscustomobject] @{ Id = 'a'; X = 1; Y = -5; Z = 2 } | Add-SketchRecord -Store $store -Matrix (New-ProjectionMatrix -Dimension 3)
        ([pscustomobject] @{ Y = -5; Z = 2; X = 1 } | Find-NearestNeighbor -Store $store).Similarity | Should -Be 1
        (, (1, -5, 2) | Find-NearestNeighbor -Store $store).Similarity | Should -Be 1
    }

    It 'updates a known id, and mends its group' {
        $null = Invoke-Night $store 'a=0', 'b=5', 'c=10'
        New-Point a=180 d=5 | Add-SketchRecord -Store $store -WarningAction Ignore
        Format-Store $store | Should -Be 'a>a b>b c>b d>d'
    }

    It 'goes on keeping columns, and adds more on request' {
        Add-SketchRecord $Customers -Store $store -KeepProperty Id, Name
        Add-SketchRecord $Today -Store $store -KeepProperty Ci*
        $old, $new = Get-SketchRecord $store C1001, C2001
        $old.PSObject.Properties.Name | Should -Be 'Id', 'KeeperId', 'Name', 'City'
        $old.City | Should -BeNullOrEmpty
        $row = (Import-Csv $Today)[0]
        "$($new.Name) $($new.City)" | Should -BeExactly "$($row.Name) $($row.City)"
    }

    It 'refuses another coding, a missing column and sketches' {
        Add-SketchRecord $Customers -Store $store
        { Add-SketchRecord $Today -Store $store -Coding TwoBit } | Should -Throw '*-Coding*' -ErrorId 'StoreMismatch,*'
        { Add-SketchRecord $Today -Store $store -KeepProperty Nmae } | Should -Throw -ErrorId 'ColumnNotFound,*'
        { ConvertTo-SignSketch $Today -Matrix (Get-SketchStore $store).Matrix | Add-SketchRecord -Store $store } | Should -Throw -ErrorId 'ConflictingParameters,*'
    }
}

Describe 'Get-SketchRecord' {
    BeforeAll {
        $store = New-StorePath
        New-Point 007=0 7=90 x=180 | Select-Object @{ Name = 'Key'; Expression = 'Id' }, Point, @{ Name = 'KeeperId'; Expression = { 'mine' } } |
            Add-SketchRecord -Store $store -IdProperty Key -KeepProperty KeeperId -WarningAction SilentlyContinue
    }

    It 'takes ids, rows and its own output' {
        $WarningPreference = 'SilentlyContinue'
        (Get-SketchRecord $store -Id x, '007').Id | Should -Be 'x', '007'
        (7, @{ Key = 'x'; Id = 7 } | Get-SketchRecord $store).Id | Should -Be '7', 'x'
        (Get-SketchRecord $store | Get-SketchRecord $store).Count | Should -Be 3
        @() | Get-SketchRecord $store | Should -BeNullOrEmpty
    }

    It 'reports an unknown id and goes on, and renames a kept column that clashes' {
        $found = Get-SketchRecord $store X, x -ErrorVariable errors -ErrorAction SilentlyContinue -WarningAction SilentlyContinue
        $errors.FullyQualifiedErrorId | Should -BeLike 'RecordNotFound,*'
        "$($found.KeeperId) $($found.InputKeeperId)" | Should -BeExactly 'x mine'
    }
}

Describe 'Remove-SketchRecord' {
    BeforeEach { $store = New-StorePath }

    It "gives a removed keeper's duplicates keepers that they really match" {
        $null = Invoke-Night $store 'a=0', 'b=20', 'c=-20', 'd=15', 'e=90', 'f=91'
        Remove-SketchRecord $store a
        Format-Store $store | Should -Be 'b>b c>c d>b e>e f>e'
        Invoke-Night $store 'g=-25' | Should -Be 'g>c'
    }

    It 'leaves nothing of a row in the file, nor of its earlier content' {
        $null = Find-NearDuplicate $Customers -Store $store -KeepProperty Name
        'Zebulon Quixote', 'Xerxes Vandersloot' | ForEach-Object {
            $row = (Import-Csv $Today)[0]
            $row.Id, $row.Name = 'secret-id', $_
            $row | Add-SketchRecord -Store $store
        }
        Test-FileHolds $store 'Xerxes' | Should -BeTrue
        Remove-SketchRecord $store secret-id
        'secret-id', 'Zebulon', 'Xerxes' | Where-Object { Test-FileHolds $store $_ } | Should -BeNullOrEmpty
    }

    It 'takes its ids from a run against the same store, and may empty it' {
        New-Point a=0 b=1 | Find-NearDuplicate -Store $store -Threshold 0.9 -Return Duplicates -WarningAction SilentlyContinue | Remove-SketchRecord $store -TimeoutSeconds 0
        Format-Store $store | Should -Be 'a>a'
        Get-SketchRecord $store | Remove-SketchRecord $store
        Invoke-Night $store 'c=0' | Should -Be 'c>c'
    }

    It 'reads its ids from files, as Get-SketchRecord does' {
        $store = New-StorePath
        Add-SketchRecord $Customers, $Today -Store $store
        Set-Content "$TestDrive/ids.txt" 'C1001', 'C1002'
        (Get-Item "$TestDrive/ids.txt" | Get-SketchRecord $store).Id | Should -Be 'C1001', 'C1002'
        (Get-SketchRecord $store -LiteralPath $Today).Id | Should -Be (Import-Csv $Today).Id
        { Remove-SketchRecord $store -Path "$Root/examples/data/supplier.csv" } | Should -Throw -ErrorId 'IdRequired,*'
        Remove-SketchRecord $store -Path $Today
        (Get-SketchRecord $store).Id | Should -Be (Import-Csv $Customers).Id
    }

    It 'removes nothing under -WhatIf, without ids, or when stopped by an unknown id' {
        $null = Invoke-Night $store 'a=0'
        Remove-SketchRecord $store a -WhatIf
        { Remove-SketchRecord $store } | Should -Throw -ErrorId 'MissingParameter,*'
        { Remove-SketchRecord $store a, z -ErrorAction Stop } | Should -Throw -ErrorId 'RecordNotFound,*'
        { @{ Name = 'a' } | Remove-SketchRecord $store } | Should -Throw -ErrorId 'IdRequired,*'
        Format-Store $store | Should -Be 'a>a'
    }
}

Describe 'Merge-SketchStore' {
    BeforeEach {
        $store, $other = (New-StorePath), (New-StorePath)
        $shared = @{ Matrix = New-ProjectionMatrix -ProjectionCount 1024 }
        $null = Invoke-Night $store 'a=0', 'b=20', 'c=90', 'd=95' $shared
    }

    It 'brings groups over, takes known ids as updates, and is harmless twice' {
        $null = Invoke-Night $other 'b=20', 'near=10', 'far=40', 'c=270', 'e=180', 'f=181' $shared
        Merge-SketchStore $store $other -WarningAction Ignore
        Format-Store $store | Should -Be 'a>a b>a c>c d>d near>a far>far e>e f>e'
        $hash = Get-Hash $store
        Get-Item $other | Merge-SketchStore $store
        Get-Hash $store | Should -Be $hash
    }

    It 'makes the target if there is none' {
        Merge-SketchStore $other $store
        Format-Store $other | Should -Be (Format-Store $store)
        (Get-SketchStore $other).Threshold | Should -Be 0.9
    }

    It 'refuses a store with another matrix' {
        $null = Invoke-Night $other 'e=0' @{ Matrix = New-ProjectionMatrix -ProjectionCount 1024 -Seed 2 }
        { Merge-SketchStore $store $other } | Should -Throw '*Seed*' -ErrorId 'StoreMismatch,*'
    }
}

Describe 'Get-, Test- and Optimize-SketchStore' {
    It 'agree on a store before and after it is rebuilt' {
        $store = New-StorePath
        $null = Find-NearDuplicate $Customers -Store $store -KeepProperty *
        $before = Find-NearDuplicate $Today -Store $store | ConvertTo-Csv
        Get-SketchStore $store | Optimize-SketchStore
        Get-Item $store | Test-SketchStore | Should -BeTrue
        Find-NearDuplicate $Today -Store $store | ConvertTo-Csv | Should -Be $before
        $info = Get-SketchStore $store
        "$($info.RecordCount) $($info.FormatVersion) $($info.Columns)" |
            Should -Be '340 2 Name Street City Country Email Phone'
    }

    It 'make no file for a path that has none' {
        $store = New-StorePath
        Test-SketchStore $store -WarningAction SilentlyContinue | Should -BeFalse
        { Get-SketchStore $store } | Should -Throw -ErrorId 'FileNotFound,*'
        { Optimize-SketchStore $store } | Should -Throw -ErrorId 'FileNotFound,*'
        Get-ChildItem (Split-Path $store) -Force | Should -BeNullOrEmpty
    }
}
