BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    . "$PSScriptRoot/StoreRows.ps1"

    function Rename-Column([Parameter(ValueFromPipeline)] [psobject] $Row, [hashtable] $Names) {
        process {
            $renamed = [ordered]@{}
            foreach ($column in $Row.PSObject.Properties) { $renamed[$Names[$column.Name] ?? $column.Name] = $column.Value }
            [pscustomobject] $renamed
        }
    }
}

Describe 'Ids that start again each night' {
    BeforeAll {
        $people = Import-Csv $Customers
        $monday, $tuesday = $people[0..119], $people[120..202]
        foreach ($batch in $monday, $tuesday) { $id = 0; $batch.ForEach({ $_.Id = ++$id }) }
        $matrix = New-ProjectionMatrix $Customers -ProjectionCount 1024
    }

    BeforeEach {
        $store = New-StorePath
        $null = $monday | Find-NearDuplicate -Store $store -KeepProperty Name
        $hash = Get-Hash $store
    }

    It 'are refused by <_>, which loses no record' -ForEach 'Find-NearDuplicate', 'Add-SketchRecord' {
        $command = $_
        { $tuesday | & $command -Store $store } | Should -Throw '*-IdProperty*' -ErrorId 'IdsReused,*'
        Get-Hash $store | Should -Be $hash
    }

    It 'are refused by Merge-SketchStore' {
        $north, $south = (New-StorePath), (New-StorePath)
        $monday | Add-SketchRecord -Store $north -Matrix $matrix
        $tuesday | Add-SketchRecord -Store $south -Matrix $matrix
        { Merge-SketchStore $north $south } | Should -Throw -ErrorId 'IdsReused,*'
    }

    It 'are refused among embeddings that are all somewhat alike' {
        $random = [Random]::new(1)
        $store = New-StorePath
        $night = { 1..30 | ForEach-Object { @{ Id = $_; Vector = [double[]] (1..64).ForEach({ $random.NextDouble() }) } } }
        & $night | Add-SketchRecord -Store $store
        { & $night | Add-SketchRecord -Store $store } | Should -Throw -ErrorId 'IdsReused,*'
    }

    It 'get a warning under -<_>' -ForEach 'ReplaceRecord', 'NoUpdate' {
        $switch = @{ $_ = $true }
        $null = $tuesday | Find-NearDuplicate -Store $store @switch -WarningVariable warnings -WarningAction SilentlyContinue
        "$warnings" | Should -BeLike '*of the 83 that it knows*'
        (Get-SketchRecord $store 1).Name | Should -Be ($switch.NoUpdate ? $monday : $tuesday)[0].Name
    }

    It 'get a warning where they are few' {
        $null = $tuesday[0..1] + $monday[2..50] |
            Find-NearDuplicate -Store $store -WarningVariable warnings -WarningAction SilentlyContinue
        "$warnings" | Should -BeLike "*'1', '2' (2 of the 51 *"
    }

    It 'are not suspected where every row has a new address' {
        $moved = $monday | Select-Object *
        0..119 | ForEach-Object { $moved[$_].Street, $moved[$_].City = $tuesday[$_ % 83].Street, $tuesday[$_ % 83].City }
        $null = $moved | Find-NearDuplicate -Store $store -WarningVariable warnings
        $warnings | Should -BeNullOrEmpty
    }
}

Describe 'The threshold of a store' {
    BeforeEach {
        $store = New-StorePath
        $null = Invoke-Night $store 'a=0', 'b=5', 'c=22', 'd=90', 'e=125'
        $hash = Get-Hash $store

        function Get-Keeper([string[]] $Points, [hashtable] $Options = @{}) {
            "$((New-Point @Points | Find-NearDuplicate -Store $store -Keep First -Return All @Options).KeeperId)"
        }
    }

    It 'finds every copy at a stricter value under -NoUpdate' {
        $store = New-StorePath
        $people = Find-NearDuplicate $Customers -Threshold 0.6 -Return Unique | Select-Object -First 120
        $null = $people | Find-NearDuplicate -Store $store -Threshold 0.6
        $copies = $people | ForEach-Object { $_.Id = "n$($_.Id)"; $_ }
        $copies | Find-NearDuplicate -Store $store -Threshold 0.8 -NoUpdate -Return Duplicates | Should -HaveCount 120
    }

    It 'gives at <Threshold> what a trial gave, once it is set' -ForEach @(
        @{ Threshold = 0.97; Expected = 'c d e c' }, @{ Threshold = 0.75; Expected = 'a d d a' }
    ) {
        $batch = 'c=22', 'd=90', 'e=125', 'f=24'
        Get-Keeper $batch @{ Threshold = $Threshold; NoUpdate = $true } | Should -Be $Expected
        { Get-Keeper $batch @{ Threshold = $Threshold } } | Should -Throw '*Set-SketchStore*' -ErrorId 'StoreMismatch,*'
        Set-SketchStore $store -Threshold $Threshold -WhatIf
        Get-Hash $store | Should -Be $hash

        Set-SketchStore $store -Threshold $Threshold
        (Get-SketchStore $store).Threshold | Should -Be $Threshold
        Get-Keeper $batch | Should -Be $Expected
        $hash = Get-Hash $store
        Get-Keeper $batch | Should -Be $Expected
        Get-Hash $store | Should -Be $hash
        Test-SketchStore $store | Should -BeTrue
    }

    It 'is refused when it is no cosine, or is left out' {
        { Set-SketchStore $store -Threshold 80 } | Should -Throw -ErrorId 'ValueOutOfRange,*'
        { Set-SketchStore $store } | Should -Throw -ErrorId 'MissingParameter,*'
    }
}

Describe 'A renamed column' {
    BeforeEach {
        $store = New-StorePath
        $columns = @{ Property = 'Name', 'Street', 'Email'; GroupBy = 'Country'; KeepProperty = 'Name', 'City' }
        $null = Find-NearDuplicate $Customers -Store $store @columns
        $expected = (Find-NearDuplicate $Today -Store $store -NoUpdate -Return All -Keep First).KeeperId
    }

    It 'is remembered from the -Property and -IdProperty of one run' {
        $rows = Import-Csv $Today | Rename-Column -Names @{ Id = 'Key'; Name = 'FullName' }
        { $rows | Find-NearDuplicate -Store $store } | Should -Throw -ErrorId 'ColumnMismatch,*'
        $null = $rows[0] |
            Find-NearDuplicate -Store $store -Property FullName, Street, Email -IdProperty Key -KeepProperty FullName

        ($rows | Find-NearDuplicate -Store $store -Return All -Keep First -WarningVariable warnings).KeeperId |
            Should -Be $expected
        $warnings | Should -BeNullOrEmpty
        ($rows | Get-SketchRecord $store).Name | Should -Be $rows.FullName
        (Get-SketchStore $store).KeepProperty | Should -Be 'Name', 'City'
        ($rows | Find-NearDuplicate -Store $store)[0].FullName | Should -Not -BeNullOrEmpty
        (Find-NearDuplicate $Today -Store $store -Return All).KeeperId |
            Should -Be $expected -Because 'the old names still do'
    }

    It 'is remembered from Set-SketchStore, for columns of every use' {
        $names = @{ Id = 'Key'; Email = 'Mail'; Country = 'Land'; City = 'Town' }
        Set-SketchStore $store -Rename $names
        $rows = Import-Csv $Today | Rename-Column -Names $names
        ($rows | Find-NearDuplicate -Store $store -GroupBy Land -Return All -Keep First).KeeperId | Should -Be $expected
        (Get-SketchRecord $store $rows[0].Key).City | Should -Be $rows[0].Town
        ($rows[0] | Find-NearestNeighbor -Store $store -Top 1).QueryId | Should -Be $rows[0].Key
        (Get-SketchStore $store).Renames | Should -Contain 'Email -> Mail'
    }

    It 'must be one that the store has, under a name that it has not' {
        { Set-SketchStore $store -Rename @{ Nmae = 'FullName' } } | Should -Throw -ErrorId 'ColumnNotFound,*'
        { Set-SketchStore $store -Rename @{ Name = 'Street' } } | Should -Throw -ErrorId 'ConflictingParameters,*'
    }
}
