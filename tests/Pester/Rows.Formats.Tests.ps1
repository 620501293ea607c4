BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $files = "$Fixtures/other-programs"
    $book = "$files/openpyxl.xlsx"
    $WarningPreference = 'SilentlyContinue'
}

Describe 'A workbook' {
    It 'gives typed rows with no options' {
        $rows = Find-NearDuplicate "$files/libreoffice.xls" -Return All
        $rows.RowId | Should -Be 1, 2, 3
        $rows[0].Joined | Should -Be ([datetime] '2024-02-01')
        $rows[0].Zip | Should -BeExactly '00701'
    }

    It 'is searched with one sheet against another' {
        $orders = @{ ReferencePath = $book; ReferenceWorksheet = 'Orders'; ReferenceProperty = 'Item' }
        $match = Find-NearestNeighbor $book -Worksheet Customers -Property Name @orders -Top 1
        $match.MatchId | Should -BeLike 'A?'
        { Find-NearestNeighbor $book -ReferencePath $book -ReferenceWorksheet Order } |
            Should -Throw -ErrorId 'WorksheetNotFound,*'
    }

    It 'keeps its -Worksheet in a work folder' {
        $null = Initialize-DuplicateSearch $book -Worksheet Orders -Threshold 0.6 -WorkFolder "$TestDrive/work"
        (Import-Csv (Invoke-DuplicateSearch -WorkFolder "$TestDrive/work").ResultFiles).RowId | Should -Be 'A1', 'A2', 'A3'
        { Invoke-DuplicateSearch $book -Worksheet Customers -Threshold 0.6 -WorkFolder "$TestDrive/work" } |
            Should -Throw -ErrorId 'SettingsChanged,*'
    }

    It 'fills a store, and names records in it' {
        $null = Add-SketchRecord -Path $book -Worksheet Orders -Store "$TestDrive/seen.signfull"
        (Get-SketchRecord "$TestDrive/seen.signfull" -Path $book -Worksheet Orders).Id | Should -Be 'A1', 'A2', 'A3'
    }
}

Describe 'Parquet and NumPy' {
    It 'give the sketches that the same numbers give from the pipeline' {
        $matrix = New-ProjectionMatrix -ProjectionCount 64
        (ConvertTo-SignSketch "$files/numpy-half.npz" -Matrix $matrix).Code |
            Should -Be ((0..5), (6..11) | ConvertTo-SignSketch -Matrix $matrix).Code
        (ConvertTo-SignSketch "$files/duckdb-vectors.parquet" -Matrix $matrix)[5].Code |
            Should -Be (, (5, 0.5, -2) | ConvertTo-SignSketch -Matrix $matrix).Code
    }
}
