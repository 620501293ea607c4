BeforeAll { . "$PSScriptRoot/Common.ps1" }

Describe 'A cmdlet that writes a file' {
    BeforeEach {
        Push-Location (New-Item "$TestDrive/$([guid]::NewGuid())" -ItemType Directory)
        Get-Content "$Root/examples/data/customers.csv" -TotalCount 80 | Set-Content x.csv, x.dat
        $matrix = New-ProjectionMatrix -ProjectionCount 64
    }
    AfterEach { Pop-Location }

    It 'leaves its input whole: <_>' -ForEach @(
        { Find-NearDuplicate x.csv | Export-DuplicateReport x.csv }
        { Find-NearDuplicate x.dat | Export-DuplicateReport ./x.dat -Force }
        { Get-Item x.dat | Find-NearDuplicate | Export-DuplicateReport x.dat }
        { $rows = Find-NearDuplicate x.dat -Return All; $rows | Export-DuplicateReport x.dat }
        { Import-Csv x.csv | Find-NearDuplicate | Export-DuplicateReport x.csv }
        { ConvertTo-SignSketch x.dat -Matrix $matrix | Export-SketchFeature x.dat }
        { New-ProjectionMatrix -Path x.dat | Export-ProjectionMatrix x.dat }
        { Measure-SketchAccuracy x.dat -ReportPath x.dat }
    ) {
        $before = (Get-FileHash x.*).Hash
        $_ | Should -Throw -ErrorId 'OutputIsInput,*'
        (Get-FileHash x.*).Hash | Should -Be $before
    }

    It 'leaves a store whole' {
        $null = Find-NearDuplicate x.csv -Store seen.signfull
        { Find-NearDuplicate x.csv -Store seen.signfull | Export-DuplicateReport seen.signfull } |
            Should -Throw -ErrorId 'OutputIsInput,*'
        Test-SketchStore seen.signfull | Should -BeTrue
    }

    It 'replaces what it wrote before, whatever the name, and a file that an earlier command read' {
        foreach ($run in 1, 2) {
            Find-NearDuplicate x.dat -Return All | Export-DuplicateReport page.csv
            ConvertTo-SignSketch x.dat -Matrix $matrix | Export-SketchFeature features.csv -WarningAction SilentlyContinue
            Export-ProjectionMatrix matrix.csv -Matrix $matrix
        }
        Import-ProjectionMatrix matrix.csv | Export-ProjectionMatrix matrix.csv
        Export-ProjectionMatrix x.dat -Matrix $matrix
        Export-ProjectionMatrix x.csv -Matrix $matrix -Force
        Import-ProjectionMatrix x.dat, x.csv | Should -HaveCount 2
    }
}
