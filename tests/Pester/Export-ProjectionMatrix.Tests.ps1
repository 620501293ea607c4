BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $matrix = New-ProjectionMatrix "$Root/examples/data/customers.csv" -Seed 3
}

Describe 'Export-ProjectionMatrix' {
    BeforeEach { $file = Join-Path $TestDrive "$(New-Guid).sfmatrix" }

    It 'writes a file that gives the same matrix back' {
        $matrix | Export-ProjectionMatrix $file | Should -BeNullOrEmpty
        (Get-Item $file).Length | Should -Be $matrix.RecipeBytes
        (Import-ProjectionMatrix $file).Recipe | Should -BeExactly $matrix.Recipe
    }

    It "takes a literal path relative to the shell's location" {
        Push-Location TestDrive:
        try { Export-ProjectionMatrix -Matrix $matrix -Path 'a[1].sfmatrix' } finally { Pop-Location }
        (Import-ProjectionMatrix -LiteralPath "$TestDrive/a[1].sfmatrix").Seed | Should -Be 3
    }

    It 'writes nothing under -WhatIf' {
        $matrix | Export-ProjectionMatrix $file -WhatIf
        $file | Should -Not -Exist
    }

    It 'replaces a file unless -NoClobber forbids it' {
        Set-Content $file 'old'
        { $matrix | Export-ProjectionMatrix $file -NoClobber } | Should -Throw -ErrorId 'FileExists,*'
        Get-Content $file | Should -Be 'old'
        $matrix | Export-ProjectionMatrix $file
        (Import-ProjectionMatrix $file).Seed | Should -Be 3
    }

    It 'replaces a read-only file only with -Force' {
        Set-Content $file 'old'
        (Get-Item $file).IsReadOnly = $true
        { $matrix | Export-ProjectionMatrix $file } | Should -Throw -ErrorId 'FileWriteFailed,*'
        $matrix | Export-ProjectionMatrix $file -Force
        (Import-ProjectionMatrix $file).Seed | Should -Be 3
    }

    It 'writes nothing unless it gets exactly one matrix' {
        { $matrix, $matrix | Export-ProjectionMatrix $file } | Should -Throw -ErrorId 'ConflictingParameters,*'
        { @() | Export-ProjectionMatrix $file } | Should -Throw -ErrorId 'MissingParameter,*'
        { Export-ProjectionMatrix $file -Matrix 42 } | Should -Throw -ErrorId 'InvalidMatrix,*'
        $file | Should -Not -Exist
    }
}

Describe 'A matrix as an argument' {
    BeforeAll {
        $embeddings = @{ Path = "$Root/examples/data/embeddings.csv"; Property = 'Embedding' }
        $matrices = 'Gaussian', 'Orthogonal', 'Trained' | ForEach-Object { New-ProjectionMatrix @embeddings -Kind $_ -ProjectionCount 24 }
        $expected = $matrices | ForEach-Object { (ConvertTo-SignSketch @embeddings -Matrix $_).Code -join ' ' }
    }

    It 'works after <Name>' -ForEach @(
        @{ Name = 'CliXml'; Trip = { $args[0] | ConvertTo-CliXml | ConvertFrom-CliXml } }
        @{ Name = 'JSON'; Trip = { $args[0] | ConvertTo-Json | ConvertFrom-Json } }
        @{ Name = 'export, by path'; Trip = { $args[0] | Export-ProjectionMatrix TestDrive:/path.sfmatrix; 'TestDrive:/path.sfmatrix' } }
        @{ Name = 'export, as a file'; Trip = { $args[0] | Export-ProjectionMatrix TestDrive:/file.sfmatrix; Get-Item TestDrive:/file.sfmatrix } }
    ) {
        $matrices | ForEach-Object { (ConvertTo-SignSketch @embeddings -Matrix (& $Trip $_)).Code -join ' ' } | Should -BeExactly $expected
    }

    It 'is shared across ForEach-Object -Parallel' {
        $fresh = $matrices | ForEach-Object { New-ProjectionMatrix @embeddings -Kind $_.Kind -ProjectionCount 24 }
        $results = 1..4 | ForEach-Object -Parallel {
            Import-Module $using:Manifest
            $rows = $using:embeddings
            ($using:fresh | ForEach-Object { (ConvertTo-SignSketch @rows -Matrix $_).Code }) -join ' '
        }
        $results | Should -BeExactly (@($expected -join ' ') * 4)
    }

    It 'crosses into a job and back' {
        # Run as a .NET tool, PowerShell starts jobs with a launcher that has to be told where .NET is.
        if (@(Get-PwshCommand).Count -gt 1) { $env:DOTNET_ROOT ??= Split-Path ([Environment]::ProcessPath) }
        $codes, $returned = Start-Job {
            Import-Module $using:Manifest
            $rows = $using:embeddings
            , @($using:matrices | ForEach-Object { (ConvertTo-SignSketch @rows -Matrix $_).Code -join ' ' })
            New-ProjectionMatrix @rows -Kind Trained -ProjectionCount 24
        } | Receive-Job -Wait -AutoRemoveJob
        $codes | Should -BeExactly $expected
        (ConvertTo-SignSketch @embeddings -Matrix $returned).Code -join ' ' | Should -BeExactly $expected[2]
    }

    It 'is refused with <Id> if it is <Case>' -ForEach @(
        @{ Case = 'a missing file'; Id = 'FileNotFound'; Value = { "$TestDrive/none.sfmatrix" } }
        @{ Case = 'a folder'; Id = 'InvalidMatrix'; Value = { "$TestDrive" } }
        @{ Case = 'a copy without its recipe'; Id = 'InvalidMatrix'; Value = { $matrix | Select-Object Kind, Seed, ProjectionCount } }
        @{ Case = 'several matrices'; Id = 'InvalidMatrix'; Value = { $matrices } }
    ) {
        { ConvertTo-SignSketch @embeddings -Matrix (& $Value) } | Should -Throw -ErrorId "$Id,*"
    }
}
