BeforeAll { . "$PSScriptRoot/Common.ps1" }

Describe 'SQLite' {
    It 'needs no glibc later than 2.28, which RHEL 8 has, on <_>' -ForEach 'linux-x64', 'linux-arm64' {
        $path = "$Root/bin/Dependencies/runtimes/$_/native/libe_sqlite3.so"
        $library = [IO.File]::ReadAllText($path, [Text.Encoding]::Latin1)
        $needed = [regex]::Matches($library, '\0GLIBC_(\d+(\.\d+)+)(?=\0)').ForEach({ [version] $_.Groups[1].Value })
        $needed | Should -Not -BeNullOrEmpty
        $needed -gt [version] '2.28' | Should -BeNullOrEmpty
    }

    It 'that cannot be loaded is an error of stores alone' {
        & "$Root/build/Copy-Module.ps1" "$TestDrive/SignFull"
        Set-Content "$TestDrive/SignFull/bin/Dependencies/runtimes/*/native/*" 'not a library'
        Set-Content "$TestDrive/job.ps1" {
            param($File)
            Import-Module "$PSScriptRoot/SignFull"
            @(Find-NearDuplicate $File -Return All 6>$null).Count
            try { $null = Find-NearDuplicate $File -Store "$PSScriptRoot/seen.signfull" 3>$null 6>$null }
            catch { $_.FullyQualifiedErrorId -replace ',.*' }
        }
        Invoke-Pwsh -File "$TestDrive/job.ps1" "$Root/examples/data/today.csv" | Should -Be 40, 'UnsupportedPlatform'
    }
}

Describe 'The libraries for workbooks and Parquet' {
    It 'are loaded only when such a file is met' {
        Set-Content "$TestDrive/loaded.ps1" {
            param($Manifest, $Csv, $Folder)
            Import-Module $Manifest
            foreach ($file in $Csv, "$Folder/openpyxl.xlsx", "$Folder/duckdb-types.parquet") {
                $null = Find-NearDuplicate $file -As Text 3>$null 6>$null
                $loaded = [AppDomain]::CurrentDomain.GetAssemblies().GetName().Name
                "$($loaded -match '^(ExcelDataReader|Parquet)$' | Sort-Object)"
            }
        }
        Invoke-Pwsh -File "$TestDrive/loaded.ps1" $Manifest "$Root/examples/data/today.csv" "$Fixtures/other-programs" |
            Should -Be '', 'ExcelDataReader', 'ExcelDataReader Parquet'
    }
}

Describe 'Under ConstrainedLanguage' {
    It 'the views show what they otherwise do' {
        Set-Content "$TestDrive/views.ps1" {
            param($Manifest, $Data, $Mode)
            $ExecutionContext.SessionState.LanguageMode = $Mode

            # The mode holds for what is compiled from here on. Without -AutoSize, widths depend on how fast rows come.
            Invoke-Expression @'
                Import-Module $Manifest
                $ExecutionContext.SessionState.LanguageMode
                Find-NearDuplicate "$Data/today.csv" -Return All 6>$null | Format-Table -AutoSize | Out-String -Width 200
                Find-NearestNeighbor "$Data/supplier.csv" -ReferencePath "$Data/supplier.csv" |
                    Format-Table -AutoSize | Out-String -Width 200
                Get-SketchPlan -Similarity 0.9 -Margin 0.05 -RowCount 100000 | Format-Table -AutoSize | Out-String -Width 200
'@
        }
        $full, $constrained = foreach ($mode in 'FullLanguage', 'ConstrainedLanguage') {
            $ranAs, $text = Invoke-Pwsh -File "$TestDrive/views.ps1" $Manifest "$Root/examples/data" $mode
            $ranAs | Should -Be $mode
            $text -join "`n"
        }
        $full | Should -Match '@example\.org(?s:.*)\d MB'
        $constrained | Should -BeExactly $full
    }

    It 'no view calls a static method' {
        Select-String -LiteralPath "$Root/bin/SignFull.Format.ps1xml" -Pattern '\]::\w+\(' | Should -BeNullOrEmpty
    }
}
