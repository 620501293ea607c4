BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $saved = "$Fixtures/format-1/matrices"
}

Describe 'Import-ProjectionMatrix' {
    It 'takes wildcards, piped paths and piped files' {
        1..2 | ForEach-Object { New-ProjectionMatrix -Seed $_ | Export-ProjectionMatrix "$TestDrive/[$_].sfmatrix" }
        (Import-ProjectionMatrix TestDrive:/*.sfmatrix).Seed | Should -Be 1, 2
        ("$TestDrive/*2?.sfmatrix" | Import-ProjectionMatrix).Seed | Should -Be 2
        (Get-ChildItem $TestDrive -Filter *.sfmatrix | Import-ProjectionMatrix).Seed | Should -Be 1, 2
    }

    It 'refuses a file that is <Case> with <Id>' -ForEach @(
        @{ Case = 'empty'; Id = 'InvalidMatrix'; Change = { , [byte[]] @() } }
        @{ Case = 'something else'; Id = 'InvalidMatrix'; Change = { [Text.Encoding]::UTF8.GetBytes("Id,Name`n1,Ann") } }
        @{ Case = 'cut short'; Id = 'InvalidMatrix'; Change = { $args[0][0..100] } }
        @{ Case = 'altered'; Id = 'InvalidMatrix'; Change = { $args[0][20] += 1; $args[0] } }
        @{ Case = 'of a later format'; Id = 'NewerFormat'; Change = { $args[0][8] = 3; $args[0] } }
    ) {
        [IO.File]::WriteAllBytes("$TestDrive/bad", [byte[]] (& $Change ([IO.File]::ReadAllBytes("$saved/trained.sfmatrix"))))
        { Import-ProjectionMatrix "$TestDrive/bad" } | Should -Throw -ErrorId "$Id,*"
    }

    It 'refuses a missing file' {
        { Import-ProjectionMatrix "$TestDrive/none" } | Should -Throw -ErrorId 'FileNotFound,*'
    }
}

Describe 'Matrix files of format <Format>' -ForEach @(
    @{ Format = 1; Names = 'gaussian', 'gaussian-text', 'orthogonal', 'orthogonal-wide', 'trained' }
    @{ Format = 2; Names = 'levels', 'levels-narrowed', 'signs-narrowed' }
) {
    BeforeAll {
        $saved = "$Fixtures/format-$Format/matrices"
        $cases = Get-Content "$saved/expected.json" -Raw | ConvertFrom-Json
    }

    It '<_> still gives its sketches and similarities' -ForEach $Names {
        $case = $cases.$_
        $matrix = Import-ProjectionMatrix "$saved/$_.sfmatrix"
        $matrix.Fingerprint | Should -BeExactly $case.Fingerprint
        $sketches = ConvertTo-SignSketch "$saved/$($case.Rows)" -Matrix $matrix
        $sketches.Code | Should -BeExactly $case.Codes
        $pairs = Measure-SignFullSimilarity "$saved/$($case.Rows)" -Matrix $matrix -Sketch $sketches | Sort-Object QueryId, MatchId
        $pairs.RawEstimate.ForEach({ [Math]::Round($_, 6) }) | Should -Be $case.RawEstimates
        $pairs.StandardError.ForEach({ [Math]::Round($_, 4) }) | Should -Be $case.StandardErrors
    }

    It 'give the same sketches in another process with <_>' -ForEach 'DOTNET_EnableAVX512=0', 'DOTNET_EnableHWIntrinsic=0' {
        $name, $value = $_ -split '='
        $before = [Environment]::GetEnvironmentVariable($name)
        Set-Item "Env:$name" $value
        try {
            $codes = Invoke-Pwsh -Command "Import-Module '$Manifest'; $($cases.psobject.Properties.ForEach({
                "(ConvertTo-SignSketch '$saved/$($_.Value.Rows)' -Matrix '$saved/$($_.Name).sfmatrix').Code"
            }) -join '; ')"
        }
        finally { if ($null -eq $before) { Remove-Item "Env:$name" } else { Set-Item "Env:$name" $before } }
        $codes | Should -BeExactly $cases.psobject.Properties.Value.Codes
    }
}

Describe 'Sketches of format 2' {
    BeforeAll {
        $saved = "$Fixtures/format-2/matrices"
        $search = @{ Path = "$saved/vectors.csv"; Matrix = "$saved/levels.sfmatrix" }
    }

    It 'still give their similarities' {
        $pairs = Measure-SignFullSimilarity @search -Sketch (Import-Csv "$saved/levels-sketches.csv") |
            Sort-Object QueryId, MatchId
        $pairs.RawEstimate.ForEach({ [Math]::Round($_, 6) }) |
            Should -Be (Get-Content "$saved/expected.json" -Raw | ConvertFrom-Json).levels.RawEstimates
    }

    It 'are refused with <Id> if they have <Case>' -ForEach @(
        @{ Case = 'a short code'; Id = 'InvalidSketch'; Change = { $_.Code = $_.Code.Substring(0, 8) } }
        @{ Case = 'a long code'; Id = 'InvalidSketch'; Change = { $_.Code += 'AAAA' } }
        @{ Case = 'a centroid that is not there'; Id = 'InvalidSketch'; Change = { $_.Code = '/' + $_.Code.Substring(1) } }
        @{ Case = 'a later format'; Id = 'NewerFormat'; Change = { $_.SketchFormat = 3 } }
    ) {
        $sketches = Import-Csv "$saved/levels-sketches.csv"
        $sketches[1] | ForEach-Object $Change
        { Find-NearestNeighbor @search -Sketch $sketches } | Should -Throw -ErrorId "$Id,*"
    }
}
