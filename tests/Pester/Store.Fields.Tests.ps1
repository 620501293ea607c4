BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    . "$PSScriptRoot/StoreRows.ps1"
    $seeded = New-StorePath
    $null = Find-NearDuplicate $Customers -Store $seeded

    # People who have no duplicate, to make clear cases from.
    $grouped = (Find-NearDuplicate $Customers -MinimumProbability 0.05).RowId
    $loners = (Import-Csv $Customers).Where({ $_.Id -notin $grouped })

    function Copy-Row([psobject] $Row, [string] $Id, [hashtable] $Changes = @{}) {
        $copy = $Row | Select-Object *
        $copy.Id = $Id
        foreach ($name in $Changes.Keys) { $copy.$name = $Changes[$name] }
        $copy
    }

    function Copy-WithTypo([psobject] $Row, [string] $Id) {
        Copy-Row $Row $Id @{ Name = $Row.Name.Remove($Row.Name.Length - 2, 1) }
    }

    function Save-Decision([string[]] $Lines) {
        $path = Join-Path $TestDrive "$(New-Guid).csv"
        @('RowId,KeeperId,Decision') + $Lines | Set-Content $path
        $path
    }

    function Get-Keeper([string[]] $Id) { "$((Get-SketchRecord $store $Id).KeeperId)" }
}

Describe 'A new store' {
    BeforeEach { $store = New-StorePath }

    It 'of text matches by <Expected> when made by <Case>' -ForEach @(
        @{ Case = 'Find-NearDuplicate'; Expected = 'Fields 512'; Make = { Find-NearDuplicate $Customers -Store $store } }
        @{ Case = '-Threshold'; Expected = 'Cosine 1024'
            Make = { Find-NearDuplicate $Customers -Store $store -Threshold 0.6 } }
        @{ Case = '-MatchBy Cosine'; Expected = 'Cosine 1024'
            Make = { Find-NearDuplicate $Customers -Store $store -MatchBy Cosine } }
        @{ Case = '-Matrix'; Expected = 'Cosine 256'
            Make = { Find-NearDuplicate $Customers -Store $store -Matrix (New-ProjectionMatrix) } }
        @{ Case = 'Add-SketchRecord'; Expected = 'Cosine 1024'; Make = { Add-SketchRecord $Customers -Store $store } }
        @{ Case = 'Add-SketchRecord -MatchBy'; Expected = 'Fields 512'
            Make = { Add-SketchRecord $Customers -Store $store -MatchBy Fields } }
        @{ Case = 'Add-SketchRecord -Model'; Expected = 'Fields 512'
            Make = { Add-SketchRecord $Customers -Store $store -Model (Get-SketchStore $seeded).Model } }
    ) {
        $null = & $Make
        $found = Copy-WithTypo $loners[0] 'x' | Find-NearDuplicate -Store $store -Return Duplicates
        $found.KeeperId | Should -Be $loners[0].Id
        $info = Get-SketchStore $store
        "$($info.MatchBy) $($info.ProjectionCount)" | Should -Be $Expected
        $info.Threshold | Should -BeGreaterThan 0
        $null -ne $found.MatchProbability | Should -Be ($info.MatchBy -eq 'Fields')
    }

    It 'ignores bookkeeping, and holds none of the text, fillers included' {
        $dress = {
            $_ | Select-Object *,
                @{ Name = 'Key'; Expression = { "$(New-Guid)" } },
                @{ Name = 'Note'; Expression = { 'unknown' } }
        }
        $null = Import-Csv $Customers | ForEach-Object $dress | Find-NearDuplicate -Store $store
        $dressed = Copy-WithTypo $loners[0] 'x' | ForEach-Object $dress
        ($dressed | Find-NearDuplicate -Store $store -Return Duplicates).KeeperId | Should -Be $loners[0].Id
        $words = $loners[0..9].Name.Split(' ') + $loners[0..9].Email + $loners[0..9].Phone + 'unknown' |
            Where-Object Length -GT 5
        $words.Where({ (Test-FileHolds $store $_) -or (Test-FileHolds $store $_.ToLowerInvariant()) }) |
            Should -BeNullOrEmpty
    }

    It 'grows by at most 256 bytes a row' {
        $people, $random = (Import-Csv $Customers), [Random]::new(1)
        $rows = foreach ($id in 1..3072) {
            [pscustomobject]@{
                Id     = 'R{0:000000}' -f $id
                Name   = $people[$random.Next(300)].Name
                Street = $people[$random.Next(300)].Street
                Phone  = "555-$($random.Next())"
            }
        }
        $rows[0..1023] | Add-SketchRecord -Store $store -MatchBy Fields
        $first = (Get-SketchStore $store).FileBytes
        $rows[1024..3071] | Add-SketchRecord -Store $store
        ((Get-SketchStore $store).FileBytes - $first) / 2048 | Should -BeLessOrEqual 256
    }

    It 'finds a row by its -MatchOn value alone, from then on' {
        $null = Find-NearDuplicate $Customers -Store $store -MatchOn Phone
        $stranger = [pscustomobject]@{
            Id = 'x'; Name = 'Zyx Qwv'; Street = 'Uuu'; City = 'Kkk'; Country = 'ZZ'
            Email = 'zq@kv.test'; Phone = $loners[3].Phone
        }
        ($stranger | Find-NearDuplicate -Store $store -Return Duplicates).KeeperId | Should -Be $loners[3].Id
        Test-SketchStore $store | Should -BeTrue
    }

    It 'judges on the text that it has kept, so that the similarity is exact' {
        $null = Find-NearDuplicate $Customers -Store $store -KeepProperty *
        $row = Copy-WithTypo $loners[0] 'x'
        $exact = $loners[0], $row | Find-NearDuplicate -Model (Get-SketchStore $store).Model -Keep First -Return Duplicates
        $found = $row | Find-NearDuplicate -Store $store -Return Duplicates
        $found.StandardError | Should -Be 0
        [Math]::Abs($found.Similarity - $exact.Similarity) | Should -BeLessThan 1e-6
        ($row | Find-NearDuplicate -Store $seeded -NoUpdate -Return Duplicates).StandardError | Should -BeGreaterThan 0
    }

    It 'fits its habits again as it grows, and can still be merged with a store that has its first model' {
        $people, $other = (Import-Csv $Customers), (New-StorePath)
        $null = $people[0..99] | Find-NearDuplicate -Store $store
        $first = (Get-SketchStore $store).Model
        $null = $people[100..299] | Find-NearDuplicate -Store $store
        (Get-SketchStore $store).Model.RowCount | Should -Be 300
        Add-SketchRecord $Today -Store $other -Model $first
        Merge-SketchStore $store $other
        (Get-SketchStore $store).RecordCount | Should -Be 340
    }

    It 'that began small says so, and is fitted again on the text that it has kept' {
        $people = Import-Csv $Customers
        $null = $people[0..2] |
            Find-NearDuplicate -Store $store -KeepProperty * -WarningVariable warnings -WarningAction SilentlyContinue
        "$warnings" | Should -BeLike '*-Model*-Refit*'
        $null = $people[3..299] | Find-NearDuplicate -Store $store
        $before = Format-Store $store
        Optimize-SketchStore $store -Refit
        Format-Store $store | Should -Be $before
        (Get-SketchStore $store).Matrix.Fingerprint | Should -Be (Get-SketchStore $seeded).Matrix.Fingerprint
        Test-SketchStore $store | Should -BeTrue
        (Copy-WithTypo $loners[0] 'x' | Find-NearDuplicate -Store $store -Return Duplicates).KeeperId |
            Should -Be $loners[0].Id
        { Optimize-SketchStore $seeded -Refit } | Should -Throw '*-KeepProperty*' -ErrorId 'StoreMismatch,*'
    }
}

Describe 'A store that matches by fields' {
    BeforeEach {
        $store = New-StorePath
        Copy-Item $seeded $store
        $ann, $bob, $cy = $loners[0..2]
    }

    It 'knows a person at a new address, and parts two people at one' {
        $moved = Copy-Row $ann 'moved' @{ Street = '7 Unheard Of Way' }
        $spouse = Copy-Row $bob 'spouse' @{
            Name = $bob.Name -replace '^\S+', 'Wilhelmina'; Email = 'wilhelmina77@post.example'; Phone = '555-010-7788'
        }
        "$(($moved, $spouse | Find-NearDuplicate -Store $store -Return All).KeeperId)" | Should -Be "$($ann.Id) spouse"
    }

    It 'lets a row that has changed stay, move or leave' {
        $null = (Copy-WithTypo $ann 'x'), (Copy-WithTypo $ann 'y'), (Copy-WithTypo $ann 'z') |
            Find-NearDuplicate -Store $store
        $stranger = [pscustomobject]@{
            Id = 'z'; Name = 'Zoltan Quist'; Street = '9 Far Lane'; City = 'Oban'; Country = 'GB'
            Email = 'zq@post.example'; Phone = '555-020-1199'
        }
        $null = (Copy-Row $ann 'x'), (Copy-Row $bob 'y'), $stranger | Find-NearDuplicate -Store $store -WarningAction Ignore
        Get-Keeper x, y, z | Should -Be "$($ann.Id) $($bob.Id) z"
    }

    It 'keeps a group together when its keeper is removed' {
        $moved = Copy-Row $ann 'x' @{ Street = '7 Unheard Of Way' }
        $null = $moved, (Copy-Row $ann 'y' @{ Email = ''; Phone = '' }) | Find-NearDuplicate -Store $store
        Remove-SketchRecord $store $ann.Id
        Optimize-SketchStore $store
        Get-Keeper x, y | Should -Be 'x x'
        Test-SketchStore $store | Should -BeTrue
    }

    It 'merges, and keeps by date, among the rows that it has no keeper for' {
        $store = New-StorePath
        $dated = {
            $_ | Select-Object *, @{ Name = 'ModifiedOn'; Expression = { $_.Id -eq 'new' ? '2024-05-01' : '2020-01-01' } }
        }
        $null = $loners[1..150] | ForEach-Object $dated | Find-NearDuplicate -Store $store -ExcludeProperty ModifiedOn
        $rows = $ann, (Copy-Row $ann 'new' @{ Phone = '' }), (Copy-Row $bob 'known') | ForEach-Object $dated |
            Find-NearDuplicate -Store $store -Return Merged -KeepBy ModifiedOn
        "$($rows.Id) $($rows.Phone)" | Should -Be "new $($ann.Phone)"
    }

    It 'has its cut tried, and then changed' {
        $count = { @(Find-NearDuplicate $Customers -Store $store -Return Duplicates @args).Count }
        $usual, $hash = (& $count), (Get-Hash $store)
        $tried = & $count -NoUpdate -MinimumProbability 0.99999
        $tried | Should -BeLessThan $usual
        { & $count -MinimumProbability 0.99999 } | Should -Throw '*Set-SketchStore*' -ErrorId 'StoreMismatch,*'
        Get-Hash $store | Should -Be $hash

        Set-SketchStore $store -MinimumProbability 0.99999
        & $count | Should -Be $tried
        Test-SketchStore $store | Should -BeTrue
        Set-SketchStore $store -MinimumProbability 0.5
        & $count | Should -Be $usual
    }

    It 'has cosine tried, and then gives up its model' {
        $row = Copy-WithTypo $ann 'x'
        $row | Find-NearDuplicate -Store $store -NoUpdate -Threshold 0.999 | Should -BeNullOrEmpty
        { $row | Find-NearDuplicate -Store $store -MatchBy Cosine } | Should -Throw -ErrorId 'StoreMismatch,*'
        { Set-SketchStore $store -Threshold 0.999 } | Should -Throw '*-MatchBy Cosine*' -ErrorId 'StoreMismatch,*'
        Set-SketchStore $store -Threshold 0.999 -MatchBy Cosine
        $row | Find-NearDuplicate -Store $store | Should -BeNullOrEmpty
        Test-SketchStore $store | Should -BeTrue
        { $row | Find-NearDuplicate -Store $store -MatchBy Fields } | Should -Throw -ErrorId 'StoreMismatch,*'
    }

    It 'takes its own -Threshold and -Matrix from a script that pins them' {
        $info = Get-SketchStore $store
        $pinned = @{ Store = $store; Threshold = $info.Threshold; Matrix = $info.Matrix }
        $found = Copy-WithTypo $ann 'x' |
            Find-NearDuplicate @pinned -Return Duplicates -WarningVariable warnings -WarningAction SilentlyContinue
        $found.MatchProbability | Should -BeGreaterThan 0.5
        "$warnings" | Should -BeLike '*decides nothing*'
    }

    It 'refuses another -<Name>' -ForEach @(
        @{ Name = 'Weight'; Value = @{ Name = 2 } }
        @{ Name = 'MatchOn'; Value = 'Email' }
        @{ Name = 'BlankValue'; Value = 'Glasgow' }
        @{ Name = 'Model' }
    ) {
        $setting = @{ $Name = $Value ?? (New-MatchModel $Today) }
        { Find-NearDuplicate $Today -Store $store @setting } | Should -Throw "*-$Name*" -ErrorId 'StoreMismatch,*'
    }

    It 'takes the settings that it was made with on every run' {
        $store = New-StorePath
        $settings = @{
            Weight = @{ Name = 2 }; MatchOn = 'email'; BlankValue = 'tbc?!'; MinimumProbability = 0.7; MatchBy = 'Fields'
        }
        $null = Find-NearDuplicate $Customers -Store $store @settings
        Find-NearDuplicate $Today -Store $store @settings | Should -Not -BeNullOrEmpty
    }

    It 'takes in a store made by <Case>' -ForEach @(
        @{ Case = 'its model'; Shared = 'Model' }, @{ Case = 'its matrix, by cosine'; Shared = 'Matrix' }
    ) {
        $store, $other, $setting = (New-StorePath), (New-StorePath), @{ $Shared = (Get-SketchStore $seeded).$Shared }
        $null = $ann | Find-NearDuplicate -Store $store -Model (Get-SketchStore $seeded).Model
        $null = $bob, (Copy-WithTypo $bob 'x') | Find-NearDuplicate -Store $other @setting -Keep First
        Merge-SketchStore $store $other -WarningAction Ignore
        $null = (Copy-WithTypo $bob 'y'), $cy | Find-NearDuplicate -Store $store
        Get-Keeper x, y, $cy.Id | Should -Be "$($bob.Id) $($bob.Id) $($cy.Id)"
        Test-SketchStore $store | Should -BeTrue
    }
}

Describe 'Decisions in a store that matches by <_>' -ForEach 'Fields', 'Cosine' {
    BeforeAll {
        $method = $_
        $made = New-StorePath
        $ann, $bob, $cy = $loners[0..2]
        $null = Find-NearDuplicate $Customers -Store $made -MatchBy $method
        $null = (Copy-WithTypo $ann 'x'), (Copy-WithTypo $bob 'y') | Find-NearDuplicate -Store $made
    }

    BeforeEach {
        $store = New-StorePath
        Copy-Item $made $store
    }

    It 'part and join recorded rows for good, and the later one wins' {
        Set-SketchStore $store -Decision (Save-Decision "x,$($ann.Id),NotDuplicate", "$($cy.Id),y,Duplicate")
        $null = (Copy-Row $ann 'x'), $cy | Find-NearDuplicate -Store $store
        Get-Keeper x, y, $cy.Id | Should -Be "x $($bob.Id) $($bob.Id)"
        Test-SketchStore $store | Should -BeTrue

        $null = $bob |
            Find-NearDuplicate -Store $store -Decision (Save-Decision "$($ann.Id),x,Duplicate") -WarningAction Ignore
        Get-Keeper x | Should -Be $ann.Id
        (Get-SketchStore $store).DecisionCount | Should -Be 2
    }

    It 'bind new rows, and change nothing when they are given again' {
        $file = Save-Decision "new,$($cy.Id),NotDuplicate", "other,$($bob.Id),Duplicate"
        $changes = @{ Name = 'Zoltan Quist'; Street = '9 Far Lane'; Email = 'zq@post.example'; Phone = '' }
        $batch = (Copy-Row $cy 'new'), (Copy-Row $loners[5] 'other' $changes)
        $first = $batch | Find-NearDuplicate -Store $store -Decision $file -Return All
        "$($first.KeeperId)" | Should -Be "new $($bob.Id)"
        $hash = Get-Hash $store
        $batch | Find-NearDuplicate -Store $store -Decision $file -Return All | ConvertTo-Csv |
            Should -Be ($first | ConvertTo-Csv)
        Get-Hash $store | Should -Be $hash
    }

    It 'get a warning for an unknown id, and go with their records' {
        $decisions = Save-Decision 'x,nobody,Duplicate', "y,$($bob.Id),NotDuplicate"
        Set-SketchStore $store -Decision $decisions -WarningVariable warnings -WarningAction SilentlyContinue
        "$warnings" | Should -BeLike "*'nobody'*"
        $backup = New-StorePath
        Merge-SketchStore $backup $store
        (Get-SketchStore $backup).DecisionCount | Should -Be 1
        Remove-SketchRecord $store y
        (Get-SketchStore $store).DecisionCount | Should -Be 0
    }
}

Describe 'What decisions teach a store' {
    It 'carries over to rows that they do not name' {
        $store = New-StorePath
        Copy-Item $seeded $store
        $branches = 0..20 | ForEach-Object {
            Copy-Row $loners[$_] "branch$_" @{ Street = "$($_ + 300) Unheard Of Way"; Phone = "555-0$($_ + 10)-7788" }
        }
        $looking = @{ NoUpdate = $true; MinimumProbability = 0.001; Return = 'Duplicates' }
        $odds = { ($branches[20] | Find-NearDuplicate -Store $store @looking).MatchProbability ?? 0 }
        $before = & $odds
        $null = $branches[0..19] | Find-NearDuplicate -Store $store
        Set-SketchStore $store -Decision (Save-Decision (0..19).ForEach({ "branch$_,$($loners[$_].Id),NotDuplicate" }))
        (Get-SketchStore $store).Model.AnswerCount | Should -Be 20
        & $odds | Should -BeLessThan ([Math]::Min($before / 2, 0.5))
    }
}

Describe 'A store of sketches alone' {
    BeforeAll {
        . "$PSScriptRoot/MadeUpRows.ps1"
        $people = New-Person 300
        $people = $people + ($people[0..29] | Copy-Person) |
            Select-Object Id, First, Last, Email, Phone, Street, City, @{ Name = 'Key'; Expression = { "$(New-Guid)" } }
        $store = New-StorePath
        $null = $people | Find-NearDuplicate -Store $store
        $some = $people[100..119]

        function Find-Keeper { ($input | Find-NearDuplicate -Store $store -NoUpdate -Return Duplicates @args).KeeperId }
        function Copy-Some([scriptblock] $Changes) { $some | ForEach-Object { Copy-Row $_ "x$($_.Id)" (& $Changes) } }
        function Get-Summary { "$($input | Find-NearDuplicate -Store $store -NoUpdate -Return Unique -Verbose 4>&1)" }
    }

    It 'knows a given name by its initial, and a phone with its country' {
        Copy-Some { @{ First = "$($_.First[0])."; Phone = "+1 $($_.Phone)" } } | Find-Keeper | Should -Be $some.Id
    }

    It 'keeps the members of a household apart, though their names are on no list' {
        Copy-Some { @{ First = 'Quenby'; Email = "quenby.$($_.Last)@mail.example" } } | Find-Keeper | Should -BeNullOrEmpty
    }

    It 'does without a column that it ignores' {
        $copies = Copy-Some { @{} }
        $copies | Select-Object * -ExcludeProperty Key | Find-Keeper | Should -Be $some.Id
        $copies | Find-Keeper -ExcludeProperty Key | Should -Be $some.Id
        $copies | Find-Keeper -Property First, Last, Email, Phone, Street, City | Should -Be $some.Id
    }

    It 'says what to do about a compared column that is gone, and that works' {
        $copies = Copy-Some { @{} } | Select-Object * -ExcludeProperty Email
        { $copies | Find-Keeper } |
            Should -Throw "*lacks 'Email'*Set-SketchStore -Rename*Select-Object*" -ErrorId 'ColumnMismatch,*'
        $copies | Select-Object *, 'Email' | Find-Keeper | Should -Be $some.Id
    }

    It 'tells of a new column, and of ids that it knows' {
        $summary = $some[0], (Copy-Row $some[1] 'new'), (Copy-Row $some[2] $some[2].Id @{ Phone = '555-010-9999' }) |
            Select-Object *, Mobile | Get-Summary
        $summary | Should -Match 'Mobile.* \(the store was made without it\)'
        $summary | Should -Match 'Already in the store: 2 ids, 1 with new content'
    }

    It 'says why a stored keeper shows no text' {
        Copy-Some { @{} } | Find-NearDuplicate -Store $store -NoUpdate | Out-String -Width 120 |
            Should -Match 'keeper \(stored without its text; see -KeepProperty\)'
    }

    It 'finds the duplicates of later batches though it began with one row' {
        $rows, $small = (Import-Csv "$Root/examples/data/labelled.csv"), (New-StorePath)
        $null = $rows[0] | Find-NearDuplicate -Store $small -ExcludeProperty Person -WarningAction SilentlyContinue
        $null = $rows[1..150], $rows[151..299] | ForEach-Object { $_ | Find-NearDuplicate -Store $small }
        (Get-SketchStore $small).DuplicateCount | Should -Be 42
    }

    It 'is named when it does not exist and the rows have no id' {
        { 'a', 'b' | Find-NearDuplicate -Store "$TestDrive/mistyped.signfull" } |
            Should -Throw "There is no store '*mistyped.signfull' yet*" -ErrorId 'IdRequired,*'
    }
}
