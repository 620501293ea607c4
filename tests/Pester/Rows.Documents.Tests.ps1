BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $folder = (New-Item "$TestDrive/letters/old" -ItemType Directory).Parent.FullName
    $lease = "Dear tenant,`n`nThe lease of the flat on Mill Lane ends in March.`n" +
        'Please return both keys, and leave the meter readings with the caretaker.'
    Set-Content "$folder/lease.txt" $lease
    Set-Content "$folder/old/lease copy.txt" ($lease -replace 'both', 'all') -Encoding unicode
    Set-Content "$folder/soup.csv" 'Chop two onions, a leek and four potatoes.', 'Simmer them in stock for half an hour.'
    Set-Content "$folder/train.json" '{ "note": "Engineering works close the northern line every Sunday until autumn." }'
    [IO.File]::WriteAllBytes("$folder/photo.png", [byte[]] (0..255))
}

Describe '-As Document' {
    It 'finds the files that are alike under a folder, and names them by path' {
        $group = Find-NearDuplicate $folder -As Document -Threshold 0.8 -ErrorAction SilentlyContinue
        $group.RowId | Sort-Object | Should -Be (Convert-Path "$folder/lease.txt", "$folder/old/lease copy.txt")
        $group.Path | Should -Be $group.RowId
        $group[0].Text | Should -BeLike 'Dear tenant,*caretaker.*'
    }

    It 'makes a bad row of a file that is not text, and goes on' {
        $rows = Get-ChildItem $folder -Recurse |
            Find-NearDuplicate -As Document -Return All -ErrorVariable failures -ErrorAction SilentlyContinue
        $rows | Should -HaveCount 5
        $failures.FullyQualifiedErrorId | Should -BeLike 'NotATextFile,*'
    }

    It 'reads a reference as documents too' {
        $references = "$folder/lease.txt", "$folder/soup.csv"
        $match = Find-NearestNeighbor "$folder/old" -ReferencePath $references -As Document -Top 1
        $match.MatchId | Should -Be (Convert-Path "$folder/lease.txt")
    }

    It 'is carried by a work folder' {
        $paths = "$folder/lease.txt", "$folder/old", "$folder/soup.csv"
        $search = Invoke-DuplicateSearch $paths -As Document -Threshold 0.8 -WorkFolder "$TestDrive/work"
        $search.DuplicateCount | Should -Be 1
        (Import-Csv $search.ResultFiles).RowId | Should -Contain (Convert-Path "$folder/soup.csv")
    }
}
