BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $matrix = New-ProjectionMatrix -ProjectionCount 128 -Seed 3

    function Write-Sample([string] $Name, [string] $Text, [Text.Encoding] $Encoding = [Text.UTF8Encoding]::new($false)) {
        $path = Join-Path $TestDrive $Name
        [IO.File]::WriteAllText($path, $Text, $Encoding)
        $path
    }

    function Get-Code([string] $Path, [hashtable] $Option = @{}) {
        (ConvertTo-SignSketch -LiteralPath $Path -Matrix $matrix -WarningAction SilentlyContinue -ErrorAction Stop @Option | ForEach-Object { "$($_.Id)=$($_.Code)" }) -join ' '
    }

    $people = "Id,Name,City`n1,José Müller,Köln`n2,Ann Lee,Oslo`n3,Jose Muller,Koln`n"
    $clean = Write-Sample clean.csv $people
}

Describe 'Files as people have them' {
    It 'reads <Form> as its clean twin' -ForEach @(
        @{ Form = 'semicolons after a sep= line'; Name = 'a.csv'; Change = { "sep=;`r`n" + $args[0].Replace(',', ';') } }
        @{ Form = 'tabs in a .txt file'; Name = 'a.txt'; Change = { $args[0].Replace(',', "`t") } }
        @{ Form = 'pipes and lone CRs'; Name = 'a.csv'; Change = { $args[0].Replace(',', '|').Replace("`n", "`r") } }
        @{ Form = 'a title and blank rows'; Name = 'a.csv'; Change = { "All customers,,`n,,`n" + $args[0].Replace("`n", "`n`n") + ",,`n" } }
        @{ Form = 'a #TYPE line'; Name = 'a.csv'; Change = { ($args[0] | ConvertFrom-Csv | ConvertTo-Csv -IncludeTypeInformation) -join "`r`n" } }
        @{ Form = 'spaces before quotes'; Name = 'a.csv'; Change = { $args[0] -replace ',([^,\n]+)', ', "$1" ' } }
        @{ Form = 'a JSON array'; Name = 'a.json'; Change = { $args[0] | ConvertFrom-Csv | ConvertTo-Json } }
        @{ Form = 'JSON Lines'; Name = 'a.jsonl'; Change = { ($args[0] | ConvertFrom-Csv | ForEach-Object { $_ | ConvertTo-Json -Compress }) -join "`n" } }
    ) {
        Get-Code (Write-Sample $Name (& $Change $people)) | Should -BeExactly (Get-Code $clean)
    }

    It 'reads UTF-16 with no mark, gzipped' {
        $stream = [IO.Compression.GZipStream]::new([IO.File]::Create("$TestDrive/a.csv.gz"), [IO.Compression.CompressionMode]::Compress)
        $stream.Write([Text.Encoding]::Unicode.GetBytes($people))
        $stream.Dispose()
        Get-Code "$TestDrive/a.csv.gz" | Should -BeExactly (Get-Code $clean)
    }

    It 'falls back to Windows-1252 with a warning that -Encoding <_> silences' -ForEach 1252, 'windows-1252', 'latin1' {
        $path = Write-Sample ansi.csv $people ([Text.Encoding]::Latin1)
        (Find-NearDuplicate $path -Return All -WarningVariable warned -WarningAction SilentlyContinue)[0].Name | Should -BeExactly 'José Müller'
        "$warned" | Should -Match '-Encoding'
        (Find-NearDuplicate $path -Return All -Encoding $_ -WarningAction Stop)[0].Name | Should -BeExactly 'José Müller'
    }

    It 'takes -Header and -Delimiter' {
        Get-Code (Write-Sample bare.csv ($people -replace '^.*\n' -replace ',', ':')) @{ Header = 'Id', 'Name', 'City'; Delimiter = ':' } | Should -BeExactly (Get-Code $clean)
    }

    It 'takes <Name> in memory, in partitions and for a store' -ForEach @(
        @{ Name = 'HeaderRow'; Value = 3; File = 'titled.csv'; Text = "x,y`n1,2`nId,Name`n7,Ann Lee`n8,Bob Ray" }
        @{ Name = 'JsonPath'; Value = 'a.b'; File = 'wrapped.json'
            Text = '{"data":[{"x":1}],"a":{"b":[{"Id":7,"Name":"Ann Lee"},{"Id":8,"Name":"Bob Ray"}]}}' }
    ) {
        $option = @{ $Name = $Value; Path = Write-Sample $File $Text }
        (Find-NearDuplicate @option -Return All -Store "$TestDrive/$Name.signfull" 3>$null).RowId | Should -Be 7, 8
        (Get-SketchRecord "$TestDrive/$Name.signfull" @option).Id | Should -Be 7, 8
        $search = Invoke-DuplicateSearch @option -WorkFolder "$TestDrive/$Name" -Return All -PartitionCount 1
        (Import-Csv $search.ResultFiles).RowId | Should -Be 7, 8
    }

    It 'returns rows as Import-Csv does' {
        $path = Write-Sample quoted.csv "Id, Name,,Note`r`n007,`"Lee, Ann`",x,`"two`r`nlines`"`r`n8, Bob,,`"say `"`"hi`"`"`"`r`n"
        Find-NearDuplicate $path -Return Unique -Threshold 0.9 | ConvertTo-Json | Should -BeExactly (Import-Csv $path -WarningAction SilentlyContinue | ConvertTo-Json)
    }

    It 'returns lines as strings and JSON with its types' {
        Find-NearDuplicate (Write-Sample lines.txt "red apple`nred apple`nblue sky") -Return Unique | Should -Be 'red apple', 'blue sky'
        $json = '{"name":"Ann","age":41,"home":{"city":"Oslo"},"tags":["a","b"],"gone":null}'
        Find-NearDuplicate (Write-Sample one.jsonl $json) -Return Unique | ConvertTo-Json -Compress | Should -BeExactly $json
    }

    It 'gives a vector one sketch in every format' {
        $expected = Get-Code (Write-Sample v.csv "a,b,c,d,e,f,g,h`n1500.5,0,-2.5,0,0,0,0,0.001")
        Get-Code (Write-Sample v2.csv "a;b;c;d;e;f;g;h`n1.500,5;0;-2,5;0;0;0;0;1E-3") | Should -BeExactly $expected
        Get-Code (Write-Sample v3.csv "Text,Embedding`nhello,`"[1500.5, 0, -2.5, 0, 0, 0, 0, 0.001]`"") | Should -BeExactly $expected
        Get-Code (Write-Sample v.jsonl '{"embedding":[1500.5,0,-2.5,0,0,0,0,0.001]}') | Should -BeExactly $expected
        Get-Code (Write-Sample v.libsvm '1 1:1500.5 3:-2.5 8:0.001') | Should -BeExactly $expected
    }

    It 'reports a row that it cannot read, and still returns it (<Id>)' -ForEach @(
        @{ Id = 'WrongFieldCount'; Name = 'bad.csv'; Text = "Id,Name`n1,Ann Lee`n2,Bob,Ray`n3,Cy Young"; Kept = 'Bob,Ray' }
        @{ Id = 'UnclosedQuote'; Name = 'bad.csv'; Text = "Id,Name`n1,Ann Lee`n2,`"Bob Ray`n3,Cy Young"; Kept = 'Bob Ray' }
        @{ Id = 'InvalidJson'; Name = 'bad.jsonl'; Text = "{`"Name`":`"Ann Lee`"}`n`n{`"Name`":`"Bob Ray`n{`"Name`":`"Cy Young`"}"; Kept = 'Bob Ray' }
    ) {
        foreach ($return in 'Unique', 'All') {
            $rows = Find-NearDuplicate (Write-Sample $Name $Text) -Return $return -ErrorVariable errors -ErrorAction SilentlyContinue
            $rows.Count | Should -Be 3
            "$($rows[1])" | Should -Match $Kept
            $errors.FullyQualifiedErrorId | Should -BeLike "$Id,*"
            "$errors" | Should -Match 'line 3 of'
        }
    }
}

Describe 'With 256 MB of memory' {
    BeforeAll {
        function Write-Packed([string] $Name, [string] $Head, [string] $Block, [int] $Count) {
            $level = [IO.Compression.CompressionLevel]::Fastest
            $stream = [IO.Compression.GZipStream]::new([IO.File]::Create("$TestDrive/$Name"), $level)
            $stream.Write([Text.Encoding]::UTF8.GetBytes($Head))
            $bytes = [Text.Encoding]::UTF8.GetBytes($Block)
            1..$Count | ForEach-Object { $stream.Write($bytes, 0, $bytes.Length) }
            $stream.Dispose()
            "$TestDrive/$Name"
        }

        $script = Write-Sample limited.ps1 {
            Import-Module $args[0]
            foreach ($file in $args[1], $args[2]) {
                try { @(Find-NearDuplicate $file -Return All).Count } catch { $_.FullyQualifiedErrorId; "$_" }
            }
        }
        $blank = Write-Packed blank.csv.gz "id,name`n1,Ann Lee`n" ((' ' * 63 + "`n") * 16KB) 128
        $large = Write-Packed large.csv.gz "note`n" ('ab cd ' * 170000 + "`n") 400
        $before, $env:DOTNET_GCHeapHardLimit = $env:DOTNET_GCHeapHardLimit, '0x10000000'
        try { $seen = Invoke-Pwsh -File $script $Manifest $blank $large } finally { $env:DOTNET_GCHeapHardLimit = $before }
    }

    It 'reads past any number of blank lines' {
        $seen[0] | Should -Be 1
    }

    It 'says that memory ran out, and what to do' {
        $seen[1] | Should -BeLike 'OutOfMemory,*'
        $seen[2] | Should -Match 'Invoke-DuplicateSearch'
    }
}

Describe 'Paths' {
    BeforeAll {
        $folder = New-Item "$TestDrive/inbox" -ItemType Directory
        $null = New-Item "$folder/folder.csv" -ItemType Directory
        $null = Write-Sample 'inbox/a.csv' "Id,Name,City`n1,Ann Lee,Oslo"
        $null = Write-Sample 'inbox/b[1].csv' "City;Id;Name`nOslo;2;Ann Lee"
    }

    It 'follows the location of the shell, on a PSDrive too' {
        Push-Location TestDrive:/inbox
        try { (Find-NearDuplicate a.csv -Return All).Name | Should -Be 'Ann Lee' } finally { Pop-Location }
    }

    It 'takes brackets in -LiteralPath' {
        (Find-NearDuplicate -LiteralPath "$folder/b[1].csv" -Return All).RowId | Should -Be 2
    }

    It 'lines up several files, and says where each row came from' {
        $byPattern = Find-NearDuplicate -Path 'TestDrive:/inbox/*.csv'
        $byPattern.KeeperId | Should -Be 1, 1
        $byPattern.SourceFile | Split-Path -Leaf | Should -Be 'a.csv', 'b[1].csv'
        Get-ChildItem $folder | Find-NearDuplicate | ConvertTo-Json | Should -BeExactly ($byPattern | ConvertTo-Json)
        (Find-NearDuplicate "$folder/*.csv" -Return Unique).SourceFile | Should -BeLike '*a.csv'
        (ConvertTo-SignSketch "$folder/*.csv" -Matrix $matrix).SourceFile | Should -Be $byPattern.SourceFile
    }

    It 'stops with <Id>' -ForEach @(
        @{ Id = 'FileNotFound'; Call = { Find-NearDuplicate "$TestDrive/none.csv" } }
        @{ Id = 'FileNotFound'; Call = { Find-NearDuplicate "$TestDrive/none*.csv" } }
        @{ Id = 'FileNotFound'; Call = { Find-NearDuplicate $TestDrive } }
        @{ Id = 'NotAFileSystemPath'; Call = { Find-NearDuplicate Env:/PATH } }
        @{ Id = 'ColumnNotFound'; Call = { Find-NearDuplicate $clean -Property Town } }
        @{ Id = 'ConflictingParameters'; Call = { 'row' | Find-NearDuplicate $clean } }
        @{ Id = 'MissingParameter'; Call = { Find-NearDuplicate } }
        @{ Id = 'ParameterArgumentTransformationError'; Call = { Find-NearDuplicate $clean -Encoding klingon } }
    ) {
        $Call | Should -Throw -ErrorId "$Id,*"
    }

    It 'ends cleanly, and lets go of the file, when the pipeline stops early' {
        $path = Write-Sample long.txt (1..20000 -replace '^', 'row ' -join "`n")
        (ConvertTo-SignSketch $path -Matrix $matrix -ErrorAction Stop | Select-Object -First 2).Id | Should -Be 1, 2
        (Find-NearDuplicate $clean -Return All -ErrorAction Stop | Select-Object -First 2).RowId | Should -Be 1, 2
        { [IO.File]::Open($path, 'Open', 'ReadWrite', 'None').Dispose() } | Should -Not -Throw
    }
}

Describe 'Tab completion' {
    BeforeAll {
        $null = Write-Sample columns.csv "Id;Site name;Street`n1;a;b"
        Push-Location $TestDrive
    }
    AfterAll { Pop-Location }

    It 'offers columns after <_>' -ForEach @(
        'Find-NearDuplicate -Path columns.csv -Property s'
        'Find-NearDuplicate columns.csv -Property Id, s'
        'Find-NearDuplicate columns.csv -GroupBy s'
        'ConvertTo-SignSketch -LiteralPath ./columns.csv -IdProperty S'
        'Import-Csv -Path columns.csv | Find-NearDuplicate -ExcludeProperty s'
    ) {
        (TabExpansion2 $_ $_.Length).CompletionMatches.CompletionText | Should -Be "'Site name'", 'Street'
    }
}
