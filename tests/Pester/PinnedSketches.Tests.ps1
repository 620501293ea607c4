BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    . "$PSScriptRoot/PinnedSketches.ps1"
    $saved = Import-Csv "$Fixtures/format-1/sketches.csv"
}

Describe 'Format-1 sketches' {
    It 'are what this version makes' {
        Get-PinnedSketch | ForEach-Object { "$($_.PSObject.Properties.Value)" } |
            Should -BeExactly ($saved | ForEach-Object { "$($_.PSObject.Properties.Value)" })
    }

    It 'still give their answers' {
        $expected = Import-Csv "$Fixtures/format-1/sketch-answers.csv"
        $answers = Get-PinnedAnswer $saved | Group-Object Key -AsHashTable -AsString
        $answers.Count | Should -Be $expected.Count
        $wrong = foreach ($row in $expected) {
            $answer = $answers[$row.Key][0]
            if ($answer.Estimator -ne $row.Estimator) { $row.Key }
            'RawEstimate', 'StandardError', 'Lower', 'Upper' | Where-Object { -not ([Math]::Abs($answer.$_ - $row.$_) -lt 1e-5) } | ForEach-Object { "$($row.Key) $_" }
        }
        $wrong | Should -BeNullOrEmpty
    }

    It 'have the same bits in another process with <Name>=<Value>' -ForEach @(
        @{ Name = 'DOTNET_PROCESSOR_COUNT'; Value = '1' }
        @{ Name = 'DOTNET_PROCESSOR_COUNT'; Value = '5' }
        @{ Name = 'DOTNET_EnableAVX512'; Value = '0' }
        @{ Name = 'DOTNET_EnableHWIntrinsic'; Value = '0' }
    ) {
        Set-Content TestDrive:/child.ps1 'Import-Module $args[0]; . $args[1]; (Get-PinnedSketch).Code; Get-BulkDigest'
        $before = [Environment]::GetEnvironmentVariable($Name)
        try {
            Set-Item "Env:$Name" $Value
            $lines = Invoke-Pwsh -File "$TestDrive/child.ps1" $Manifest "$PSScriptRoot/PinnedSketches.ps1"
        }
        finally {
            Set-Item "Env:$Name" $before
        }
        $lines | Should -BeExactly ($saved.Code + (Get-BulkDigest))
    }
}
