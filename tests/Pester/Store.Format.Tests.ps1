# The fixture was written by version 1.0. Never make it again: if this fails, users' stores would fail too.
BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $fixture = "$Fixtures/format-1/store"
    $store = "$TestDrive/seen.signfull"
    Copy-Item "$fixture/seen.signfull" $store

    function Assert-Answer([string] $Batch) {
        $expected = Import-Csv "$fixture/$Batch.expected.csv"
        $actual = Find-NearDuplicate "$fixture/$Batch.csv" -Store $store -Return All -Exhaustive
        "$($actual.KeeperId)" | Should -BeExactly "$($expected.KeeperId)"
        foreach ($column in 'Similarity', 'StandardError') {
            (0..($expected.Count - 1)).Where({ [Math]::Abs($actual[$_].$column - $expected[$_].$column) -gt 1e-5 }) | Should -BeNullOrEmpty
        }
    }
}

Describe 'A store of format 1' {
    It 'has its settings and records' {
        Test-SketchStore $store | Should -BeTrue
        $info = Get-SketchStore $store
        "$($info.Threshold); $($info.Columns); $($info.GroupBy); $($info.KeepProperty); $($info.ProjectionCount)" |
            Should -BeExactly '0.65; Name Street City Email Phone; Country; Name; 1024'
        Get-SketchRecord $store | ConvertTo-Csv | Should -BeExactly (Get-Content "$fixture/records.expected.csv")
    }

    It 'knows a batch that it has recorded' {
        Assert-Answer recorded
        (Get-FileHash $store).Hash | Should -Be (Get-FileHash "$fixture/seen.signfull").Hash
    }

    It 'matches and records a new batch' {
        Assert-Answer new
        $info = Get-SketchStore $store
        "$($info.RecordCount) $($info.FormatVersion)" | Should -Be '241 2'
    }

    It 'gives the same answers once it has been migrated by <Case>' -ForEach @(
        @{ Case = 'Optimize-SketchStore'; Migrate = { Optimize-SketchStore $store } }
        @{ Case = 'a backup'; Migrate = { Remove-Item $store; Merge-SketchStore $store "$fixture/seen.signfull" } }
    ) {
        Copy-Item "$fixture/seen.signfull" $store
        (Get-SketchStore $store).FormatVersion | Should -Be 1
        & $Migrate
        (Get-SketchStore $store).FormatVersion | Should -Be 2
        Test-SketchStore $store | Should -BeTrue
        Get-SketchRecord $store | ConvertTo-Csv | Should -BeExactly (Get-Content "$fixture/records.expected.csv")
        Assert-Answer recorded
        Assert-Answer new
    }

    It 'is refused if a byte of a record has changed' {
        $bytes = [IO.File]::ReadAllBytes("$fixture/seen.signfull")
        $bytes[[Text.Encoding]::Latin1.GetString($bytes).IndexOf((Import-Csv "$fixture/recorded.csv")[9].Id)]++
        [IO.File]::WriteAllBytes($store, $bytes)
        { Get-SketchStore $store } | Should -Throw -ErrorId 'StoreDamaged,*'
    }
}
