BeforeDiscovery {
    . "$PSScriptRoot/Browser.ps1"
    $noBrowser = -not (Find-Browser)
    if ($noBrowser) { Write-Warning 'Skipping the browser tests: no Chromium was found. Put it on PATH, or set SIGNFULL_BROWSER.' }
}

Describe 'The pages, in a browser' -Skip:$noBrowser {
    BeforeAll {
        . "$PSScriptRoot/Common.ps1"
        . "$PSScriptRoot/Browser.ps1"
        # Outside TestDrive, which is emptied while the browser may still hold its profile.
        $folder = [IO.Directory]::CreateTempSubdirectory('signfull-browser-').FullName
        $browser = Start-Browser $folder
        $customers = Join-Path $Root 'examples/data/customers.csv'
        $found = Find-NearDuplicate $customers -Threshold 0.6
        $duplicates = $found | Where-Object IsDuplicate
        $found | Export-DuplicateReport "$TestDrive/customers.html"

        function New-Row([string] $Id, [string] $KeeperId, [double] $Similarity, [string] $Name) {
            [pscustomobject]@{ Name = $Name; RowId = $Id; KeeperId = $KeeperId; Similarity = $Similarity }
        }
        function Open-Report([object[]] $Rows) {
            $page = "$TestDrive/$(New-Guid).html"
            $Rows | Export-DuplicateReport $page
            $browser.Open($page)
        }
        function Test-Overflow { $browser.Evaluate('document.documentElement.scrollWidth > innerWidth') }
    }

    AfterEach {
        $problems = $browser.TakeProblems()
        $null = $browser.Evaluate('localStorage.clear()')
        $problems | Should -BeNullOrEmpty
    }

    AfterAll {
        if ($browser) { $browser.Dispose() }
        Remove-Item $folder -Recurse -Force -ErrorAction Ignore
    }

    It 'draws every duplicate, and a histogram that counts them' {
        $browser.Open("$TestDrive/customers.html")
        $browser.Texts('.duplicate .id') | Sort-Object | Should -Be ($duplicates.RowId | Sort-Object)
        $browser.Texts('.duplicate .id')[0] | Should -Be ($duplicates | Sort-Object Similarity -Top 1).RowId
        $browser.Texts('.threshold') | Should -Be 'Threshold 0.6'
        $browser.Evaluate("[...document.querySelectorAll('.bar')].reduce((sum, bar) => sum + parseInt(bar.title.split(': ')[1]), 0)") | Should -Be $duplicates.Count
    }

    It 'marks the characters that differ' {
        Open-Report @(
            New-Row 1 1 1 'Jonathan Smith, 12 High Street'
            New-Row 2 1 0.7 'Jonathon Smith, 12 High Street North'
            New-Row 3 1 0.8 'Jonathan SMITH, 12 Street'
        )
        $browser.Texts('.duplicate mark:not([class])') | Should -BeExactly 'o', ' North'
        $browser.Texts('.duplicate mark.minor') | Should -BeExactly 'MITH'
        $browser.Texts('.duplicate mark.gap') | Should -HaveCount 1
        $browser.Texts('.keeper mark:not([class])') | Should -BeExactly 'a'
        $browser.Press('j', 'j')
        $browser.Texts('.keeper mark:not([class])').Trim() | Should -BeExactly 'High'
    }

    It 'only underlines words that have moved, and does not mark a filler' {
        Open-Report (New-Row 1 1 1 'Kettle by Norvik'), (New-Row 2 1 0.7 'Norvik Kettle')
        $browser.Texts('.group mark:not([class])').Trim() | Should -BeExactly 'by'
        $browser.Texts('.duplicate mark.minor').Trim() | Should -BeExactly 'Norvik'

        $rows = @(Import-Csv $customers)
        $rows += $rows[0] | Select-Object *
        $rows[-1].Id, $rows[-1].Phone = 'new', 'N/A'
        Open-Report ($rows | Find-NearDuplicate | Where-Object RowId -In new, $rows[0].Id)
        $browser.Texts('.duplicate .blank') | Should -Be 'N/A'
        $browser.Texts('.group mark') | Should -HaveCount 0
    }

    It 'never loses, adds or splits a character while it marks them' {
        $browser.Open("$TestDrive/customers.html")
        $browser.Evaluate(@'
{
  let state = 1;
  const parts = ['a', 'A', 'ab', 'é', 'e\u0301', ' ', '  ', '\n', '-', '😀', '😁', 'ß', 'İ', 'ﬁ', 'ש', '1', 'street'];
  const next = limit => (state = state * 48271 % 2147483647) % limit;
  const text = () => Array.from({ length: next(14) }, () => parts[next(parts.length)]).join('');
  Array.from({ length: 2000 }, () => [text(), text()]).filter(([mine, other]) => {
    const pieces = highlight(mine, other).map(node => node.textContent ?? node);
    return pieces.join('') !== mine || !pieces.every(piece => piece.isWellFormed());
  }).length
}
'@) | Should -Be 0
    }

    It 'searches without regard to case, accents or the order of words' {
        Open-Report (New-Row 1 1 1 'Zoë Müller'), (New-Row 2 1 0.9 'Zoë Müler'), (New-Row 3 3 1 'Ann Lee'), (New-Row 4 3 0.8 'Anne Lee')
        $browser.Press('/')
        $browser.Type('MULER zoe')
        $browser.Texts('.id') | Should -Be 1, 2
        $browser.Press('x')
        $browser.Texts('.id') | Should -HaveCount 0
    }

    It 'shows what a stricter threshold would keep' {
        $browser.Open("$TestDrive/customers.html")
        $browser.Click('#slider')
        $browser.Press([string[]] (@('ArrowRight') * 10))
        $threshold = $browser.Evaluate("document.getElementById('slider').valueAsNumber")
        $staying = $duplicates | Where-Object Similarity -GE $threshold
        $staying.Count | Should -BeIn (1..($duplicates.Count - 1))
        $browser.Texts('.duplicate .id') | Sort-Object | Should -Be ($staying.RowId | Sort-Object)
        $browser.Texts('#preview strong') | Should -Be $staying.Count
    }

    It 'saves decisions made by keyboard, which the next run honours' {
        $browser.Open("$TestDrive/customers.html")
        $browser.Press('j', 'x', 'j', 'x', 'j', 'Space', 'k', 'x', 's')
        $marked = $browser.Texts('.duplicate .id')[0, 2]
        $browser.Texts('.marked .id') | Should -Be $marked
        $again = Find-NearDuplicate $customers -Threshold 0.6 -Return All -Exception $browser.Download()
        foreach ($row in $duplicates) {
            $keepers = $again.Where({ $_.RowId -in $row.RowId, $row.KeeperId }).KeeperId
            $keepers[0] -ne $keepers[1] | Should -Be ($row.RowId -in $marked) -Because "of row $($row.RowId)"
        }
    }

    It 'saves decisions that a store honours from then on' {
        $store = "$TestDrive/nightly.signfull"
        $today = Join-Path $Root 'examples/data/today.csv'
        $null = Find-NearDuplicate $customers -Threshold 0.6 -Store $store -WarningAction Ignore
        Open-Report (Find-NearDuplicate $today -Store $store)
        $flagged = $browser.Texts('.duplicate .id')
        $browser.Press('j', 'x', 's')
        (Find-NearDuplicate $today -Store $store -Return Duplicates -Exception $browser.Download()).RowId | Sort-Object | Should -Be ($flagged | Select-Object -Skip 1 | Sort-Object)
        (Find-NearDuplicate $today -Store $store -Return Duplicates).RowId | Should -Not -Contain $flagged[0]
    }

    It 'keeps marks over a reload, and lists the marked rows alone' {
        $browser.Open("$TestDrive/customers.html")
        $browser.Click('.group:nth-child(20) .different')
        $marked = $browser.Texts('.marked .id')
        $browser.Open("$TestDrive/customers.html")
        $browser.Click('#only-marked')
        $browser.Texts('.duplicate .id') | Should -Be $marked
        $marked | Should -HaveCount 1
    }

    It 'saves awkward ids in a form that a spreadsheet leaves alone, and that comes back exactly' {
        $ids = '5', '007', '7', '=1+1', '+1', '-1', '@A1', '1E5', '12345678901234567890', 'MAR1', 'a,"b";c', "two`nlines", 'Zoë 東京', 'id:5', '100%25', "'quoted"
        $rows = $ids | ForEach-Object { [pscustomobject]@{ Id = $_; Name = 'Maria Fernandez' } }
        Open-Report ($rows | Find-NearDuplicate -Threshold 0.9 -Keep First)
        $browser.Click('.rest button')
        $null = $browser.Evaluate("document.querySelectorAll('.different').forEach(button => button.click())")
        $browser.Click('#save')
        $saved = $browser.Download()
        Import-Csv $saved | ForEach-Object RowId | Should -MatchExactly "^(7|id:[\w%.'-]+)$"
        ($rows | Find-NearDuplicate -Threshold 0.9 -Keep First -Return All -Exception $saved | Where-Object KeeperId -EQ '5').RowId | Should -Be '5'
    }

    It 'shows whatever is in a cell, an id or a column name as text' {
        $texts = '<script>alert(1)</script>', '</script><img src=x onerror=alert(2)>', '<!--<script>', '"double" ''single'' `back` \ ${1} &amp;', 'שלום עולם',
            "abc`u{202E}def", "line`u{2028}break", '😀 👩‍👩‍👧', ('W' * 250)
        Open-Report @($texts | ForEach-Object {
            [pscustomobject]@{ '<b>Name</b>' = $_; RowId = "k$_"; KeeperId = "k$_"; Similarity = 1 }
            [pscustomobject]@{ '<b>Name</b>' = "$_!"; RowId = $_; KeeperId = "k$_"; Similarity = 0.9 }
        })
        $browser.Texts('.duplicate .field > span') | Should -BeExactly $texts.ForEach({ "$_!" })
        $browser.Texts('.duplicate .id') | Should -BeExactly $texts
        $browser.Texts('.headings div')[2] | Should -BeExactly '<b>Name</b>'
        $browser.Texts('main img, main b, #list script') | Should -HaveCount 0
        $browser.Evaluate("document.querySelectorAll('.duplicate .field > span bdi')[4].matches(':dir(rtl)')") | Should -BeTrue
        Test-Overflow | Should -BeFalse
    }

    It 'does not mark a column that a store has not kept' {
        $null = Find-NearDuplicate $customers -Threshold 0.6 -Store "$TestDrive/seen.signfull" -KeepProperty Name -WarningAction Ignore
        $row = Import-Csv $customers | Select-Object -First 1
        $row.Id, $row.Name = 'new', "$($row.Name) Junior"
        Open-Report ($row | Find-NearDuplicate -Store "$TestDrive/seen.signfull")
        $browser.Texts('.duplicate mark') | Should -Be ' Junior'
        $browser.Texts('.keeper .blank') | Should -Be (@('not stored') * 5)
    }

    It 'cuts a long cell short until asked' {
        $long = 'word ' * 4000 + 'end'
        Open-Report (New-Row 1 1 1 $long), (New-Row 2 1 0.9 "$long two")
        $browser.Texts('.duplicate mark') | Should -Be '…'
        $browser.Click('.duplicate .field button')
        $browser.Texts('.duplicate mark') | Should -Be ' two'
    }

    It 'keeps one layout for <_> columns, with those that do not fit in the details' -ForEach 1, 60 {
        $names = (1..$_).ForEach({ "Column$_" })
        Open-Report @(foreach ($id in 'k', 'd') {
            $row = [ordered]@{}
            $names.ForEach({ $row[$_] = "Some text for row $id" })
            $row + @{ RowId = $id; KeeperId = 'k'; Similarity = 0.9 }
        })
        $listed = $browser.Texts('.duplicate .field').Count
        $browser.Texts('.headings div') | Should -Be (@('Similarity', 'Id') + $names[0..($listed - 1)])
        $tops = "[...document.querySelectorAll('.duplicate .field')].map(field => field.offsetTop)"
        $browser.Evaluate("new Set($tops).size") | Should -Be 1
        $browser.Texts('.open') |
            Should -Be ($listed -eq $names.Count ? 'Details' : "Details, with $($names.Count - $listed) more differences")
        $browser.Press('j', 'd')
        $browser.Texts('.details tbody th') | Should -Be $names
        Test-Overflow | Should -BeFalse
    }

    It 'gives reasons that add up, and saves a near miss that the next run joins' {
        $probabilities = (Find-NearDuplicate $customers -Return Duplicates).MatchProbability | Sort-Object
        $strict = @{ LiteralPath = $customers; MinimumProbability = $probabilities[5] }
        Open-Report (Find-NearDuplicate @strict)
        $browser.Click('#show-near-misses')
        $browser.Click('.open')
        $ids = $browser.Texts('.id')[0, 1]
        $compared = Compare-Record @strict -Id $ids
        $compared.IsMatch | Should -BeFalse
        $strongest = $compared.Columns.Where({ $_.Left }) | Sort-Object Evidence -Bottom 1
        $browser.Texts('.group:first-child .reason.for') -match "^$($strongest.Column): " | Should -HaveCount 1
        [Math]::Abs($browser.Texts('.total .bits')[0] - $compared.Evidence) | Should -BeLessThan 0.1

        $browser.Press('y', 's')
        (Compare-Record @strict -Id $ids -Decision $browser.Download()).IsMatch | Should -BeTrue
    }

    It 'splits a group and chooses its keepers, by <Name>' -ForEach @(
        @{ Name = 'fields'; Options = @{} }
        @{ Name = 'cosine'; Options = @{ Threshold = 0.9 } }
    ) {
        $rows = @(Import-Csv $customers | Select-Object -First 40 -Property Id, Name, Street, Email)
        $rows += 'a', 'b', 'c', 'd', 'e', 'f' | ForEach-Object {
            [pscustomobject]@{ Id = $_; Name = 'Maria Fernandez'; Street = '4 Mill Lane'; Email = 'mf@example.org' }
        }
        Open-Report ($rows | Find-NearDuplicate @Options -Keep First | Where-Object KeeperId -EQ a)
        $browser.Texts('.id') | Should -Be a, b, c, d, e, f
        $browser.Press('j', 'm', 'j', 'n', 'j', 'j', 'n')
        $browser.Select('.duplicate:nth-child(4) select', 1)
        $browser.Click('.duplicate:nth-child(4) .keep')
        $browser.Click('#save')
        $saved = $browser.Download()

        $again = $rows | Find-NearDuplicate @Options -Keep First -Return All -Decision $saved -WarningVariable warnings |
            Select-Object -Last 6
        $again.KeeperId | Should -Be b, b, d, d, e, b
        $warnings | Should -BeNullOrEmpty
        $excepted = $rows | Find-NearDuplicate @Options -Keep First -Return All -Exception $saved | Select-Object -Last 6
        $excepted[2, 3, 4].KeeperId | Should -Not -Contain a
    }

    It 'saves decisions about a join, which the next join honours' {
        $join = @{
            LiteralPath   = Join-Path $Root 'examples/data/supplier.csv'
            ReferencePath = Join-Path $Root 'examples/data/catalog.csv'
        }
        Open-Report (Join-NearMatch @join)
        $browser.Texts('.keep') | Should -HaveCount 0
        $row, $match = $browser.Texts('.id')[0, 1]
        $browser.Press('j', 'n', 's')
        $again = Join-NearMatch @join -Kind Left -Decision $browser.Download() -WarningVariable warnings
        $again.Where({ $_.QueryId -eq $row }).MatchId | Should -Not -Be $match
        $warnings | Should -BeNullOrEmpty
    }

    It 'opens on the near misses when nothing was found' {
        $rows = Import-Csv $customers
        $faintest = Find-NearDuplicate $customers -Return Duplicates | Sort-Object MatchProbability -Top 1
        $few = $rows.Where({ $_.Id -notin $found.RowId -or $_.Id -in $faintest.RowId, $faintest.KeeperId })
        $chance = ($few | Compare-Record -Id $faintest.RowId, $faintest.KeeperId).MatchProbability
        $few | Find-NearDuplicate -MinimumProbability ((1 + $chance) / 2) | Export-DuplicateReport "$TestDrive/nothing.html"
        $browser.Open("$TestDrive/nothing.html")
        $browser.Texts('.counts dd') | Should -Be $few.Count, 0, 0
        $browser.Texts('.id')[0, 1] | Sort-Object | Should -Be ($faintest.RowId, $faintest.KeeperId | Sort-Object)
        $browser.Texts('.field') | Should -Contain $faintest.Name
    }

    It 'fits a narrow screen, and follows the dark theme' {
        $brightness = "parseInt(getComputedStyle(document.body).backgroundColor.slice(4))"
        $browser.Open("$TestDrive/customers.html", 320, 700, 'dark')
        Test-Overflow | Should -BeFalse
        $browser.Evaluate($brightness) | Should -BeLessThan 60
        $browser.Click('.different')
        $browser.Texts('.marked') | Should -HaveCount 1
        $browser.Open("$TestDrive/customers.html")
        $browser.Evaluate($brightness) | Should -BeGreaterThan 200
    }

    It 'draws one page of 50,000 groups at a time, and searches them all' {
        Open-Report @(foreach ($i in 1..50000) { [pscustomobject]@{ Name = "Name $i."; RowId = "d$i"; KeeperId = "k$i"; Similarity = 1 - $i / 125000 } })
        $browser.Texts('#status') | Should -BeLike '50,000 groups*'
        $browser.Evaluate("document.querySelectorAll('*').length") | Should -BeLessThan 3000
        $browser.Click('#next')
        $browser.Texts('.duplicate .id')[0] | Should -Be 'd49960'
        $browser.Press('k', 'x', '/')
        $browser.Texts('.marked .id') | Should -Be 'd49961'
        $browser.Type('12345.')
        $browser.Texts('.id') | Should -Be 'k12345', 'd12345'
    }

    It 'opens with no duplicates, and with exact repeats alone' {
        Open-Report @()
        $browser.Texts('.counts dd') | Should -Be 0, 0
        Open-Report ('same text', 'same text' | Find-NearDuplicate -Threshold 1)
        $browser.Texts('.duplicate .score') | Should -Be '1.000'
        $browser.Texts('.bar') | Should -HaveCount 1
    }

    It 'draws the accuracy charts, on a narrow screen too' {
        $results = Measure-SketchAccuracy (Join-Path $Root 'examples/data/labelled.csv') -TruthProperty Person -ProjectionCount 64, 128 -ReportPath "$TestDrive/accuracy.html"
        $browser.Open("$TestDrive/accuracy.html", 320, 700, 'light')
        $browser.Texts('figure h3') | Should -HaveCount 8
        $browser.Texts('tbody tr') | Should -HaveCount $results.Count
        $browser.Evaluate(@'
[...document.querySelectorAll('.dot')].filter(dot => {
  const inner = dot.getBoundingClientRect(), outer = dot.closest('figure').getBoundingClientRect();
  return inner.width > 0 && inner.left > outer.left && inner.right < outer.right && inner.top > outer.top && inner.bottom < outer.bottom;
}).length
'@) | Should -Be $browser.Texts('.dot').Count
        Test-Overflow | Should -BeFalse
    }
}
