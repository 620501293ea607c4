BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    . "$PSScriptRoot/MadeUpRows.ps1"
    $rows = New-Contact First, Last, Email, Street | Select-Object *, @{ Name = 'Key'; Expression = { [guid]::NewGuid() } }
    $model = $rows | New-MatchModel

    function Get-Verdict {
        $input | Find-NearDuplicate @args | ForEach-Object { "$($_.RowId) $($_.KeeperId) $($_.MatchProbability)" }
    }
}

Describe 'A match model' {
    It 'lists each column with its kind and use' {
        $model.Columns.ForEach({ "$($_.Column) $($_.Kind) $($_.Use) $($_.Weight)" }) |
            Should -Be 'First GivenName Compared 1', 'Last Surname Compared 1', 'Email Email Compared 1',
                'Street Address Compared 1', 'Key Code Ignored 0'
        $model | Out-String | Should -Match 'Key +Code +Ignored .*GUIDs'
    }

    It 'gives the verdicts of the run that fitted it, <_>' -ForEach 'live', 'from a file', 'imported', 'deserialized' {
        $model | Export-MatchModel "$TestDrive/model.json"
        $given = switch ($_) {
            'live' { $model }
            'from a file' { "$TestDrive/model.json" }
            'imported' { Import-MatchModel "$TestDrive/model.json" }
            'deserialized' {
                [Management.Automation.PSSerializer]::Deserialize([Management.Automation.PSSerializer]::Serialize($model))
            }
        }
        $rows | Get-Verdict -Model $given | Should -Be ($rows | Get-Verdict)
    }

    It 'serves rows that lack an ignored column, and have their columns in another order' {
        $rows | Select-Object Street, Email, Last, First, Id | Find-NearDuplicate -Model $model |
            Format-Set | Should -Be $Planted
    }

    It 'opens in format 1' {
        $saved = Import-MatchModel "$Root/tests/Fixtures/model-1/customers.json"
        $saved.Columns.Column | Should -Be 'Name', 'Street', 'City', 'Country', 'Email', 'Phone'
        $saved.AnswerCount | Should -Be 2
        $saved.Json | Should -BeExactly (Get-Content "$Root/tests/Fixtures/model-1/customers.json" -Raw)
        Find-NearDuplicate "$Root/examples/data/customers.csv" -Model $saved | Format-Set | Should -Contain 'C1009+C1175'
    }

    It 'refuses <Name>' -ForEach @(
        @{ Name = 'a newer format'; Id = 'NewerFormat'; Change = { $args[0] -replace '"Format": 1', '"Format": 2' } }
        @{ Name = 'half a file'; Id = 'InvalidModel'; Change = { $args[0].Substring(0, 2000) } }
        @{ Name = 'a share of 0'; Id = 'InvalidModel'; Change = { $args[0] -replace '"Same": [\d.]+', '"Same": 0' } }
        @{ Name = 'other JSON'; Id = 'InvalidModel'; Change = { '[1, 2]' } }
    ) {
        & $Change $model.Json | Set-Content "$TestDrive/bad.json"
        { Import-MatchModel "$TestDrive/bad.json" } | Should -Throw -ErrorId "$Id,*"
    }

    It 'refuses rows that lack a compared column, and settings of its own' {
        { $rows | Select-Object Id, First, Last | Find-NearDuplicate -Model $model } |
            Should -Throw -ErrorId 'ColumnMismatch,*'
        { $rows | Find-NearDuplicate -Model $model -MatchOn Email } | Should -Throw -ErrorId 'ConflictingParameters,*'
    }
}
