# Each fixture was written by the version that brought its format.
# Never make one again: if this fails, users' stores would fail too.
BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $fixture = "$Fixtures/format-1/store"
    $store = "$TestDrive/seen.signfull"
    Copy-Item "$fixture/seen.signfull" $store

    function Assert-Answer([string] $Batch, [string[]] $Columns = ('Similarity', 'StandardError')) {
        $expected = Import-Csv "$fixture/$Batch.expected.csv"
        $actual = Find-NearDuplicate "$fixture/$Batch.csv" -Store $store -Return All -Exhaustive
        "$($actual.KeeperId)" | Should -BeExactly "$($expected.KeeperId)"
        foreach ($column in $Columns) {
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

Describe 'A store of format 2' {
    BeforeAll {
        $fixture = "$Fixtures/format-2/store"
        $store = "$TestDrive/second.signfull"
        Copy-Item "$fixture/seen.signfull" $store
    }

    It 'has its settings, records and decisions' {
        Test-SketchStore $store | Should -BeTrue
        $info = Get-SketchStore $store
        $counts = "$($info.DecisionCount) $($info.Model.AnswerCount); $($info.RecordCount)"
        "$($info.MatchBy) $($info.MinimumProbability); $($info.GroupBy); $($info.Renames); $counts" |
            Should -BeExactly 'Fields 0.6; Country; Phone -> Telephone; 1 1; 199'
        Get-SketchRecord $store | ConvertTo-Csv | Should -BeExactly (Get-Content "$fixture/records.expected.csv")
    }

    # The file stays the same only if today's sketches of the rows, whole and by column, are the saved ones.
    It 'knows a batch that it has recorded' {
        Assert-Answer recorded -Columns Similarity, StandardError, MatchProbability
        (Get-FileHash $store).Hash | Should -Be (Get-FileHash "$fixture/seen.signfull").Hash
    }

    It 'matches and records a new batch' {
        $rows = Find-NearDuplicate "$fixture/new.csv" -Store $store -Return All
        $rows.KeeperId | Should -Be ($rows.RowId -replace '^new-')
        (Get-SketchStore $store).RecordCount | Should -Be 209
    }
}
