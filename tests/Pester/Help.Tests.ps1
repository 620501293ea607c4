BeforeDiscovery {
    . "$PSScriptRoot/Common.ps1"
    . "$Root/build/HelpPages.ps1"
    $cmdlets = (Import-PowerShellDataFile $Manifest).CmdletsToExport
    $examples = @(
        foreach ($name in $cmdlets) { (Read-HelpPage $name).Examples.ForEach({ @{ Page = $name; Title = $_.Title; Code = $_.Code } }) }
        foreach ($page in 'README', 'docs/clean', 'docs/join', 'docs/sketches') {
            [regex]::Matches((Get-Content "$Root/$page.md" -Raw), '(?s)```powershell\n(.*?)\n```').ForEach({
                    @{ Page = $page; Title = ($_.Groups[1].Value -split '\n')[0]; Code = $_.Groups[1].Value }
                })
        }
    )
    # Questions need a terminal, which Read-MatchDecision's own tests have. The other lines get a file with no answers.
    $examples = $examples.Where({ $_.Page -ne 'Read-MatchDecision' })
    $answering = 'Set-Content $1 "QueryId,MatchId,Decision"'
    $examples.ForEach({ $_.Code = $_.Code -replace '(?m)^Read-MatchDecision .*-Decision (\S+).*', $answering })
}

BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    . "$Root/build/HelpPages.ps1"
}

Describe 'Get-Help <_>' -ForEach $cmdlets {
    It 'describes the cmdlet and every parameter, with two examples or more' {
        $help = Get-Help $_ -Full
        $parameters = (Get-OwnParameter (Get-Command $_)).Name
        "$($help.description.Text)".Length | Should -BeGreaterThan 80
        @($help.examples.example).Count | Should -BeGreaterOrEqual 2
        $help.parameters.parameter.Where({ $_.description.Text }).name | Sort-Object | Should -Be ($parameters | Sort-Object)
        @((Read-HelpPage $_).Parameters.Keys).Where({ $_ -notin $parameters }) | Should -BeNullOrEmpty
    }
}

Describe 'The help' {
    It 'has an about topic that names every cmdlet' {
        $about = Get-Help about_SignFull | Out-String
        (Get-Command -Module SignFull).Name.Where({ -not $about.Contains($_) }) | Should -BeNullOrEmpty
    }

    It 'describes the row parameters, and no others, on their shared page' {
        (Read-RowParameterText).Keys | Sort-Object | Should -Be ([SignFull.Cmdlets.RowCmdlet].GetProperties('Public, Instance, DeclaredOnly').Name | Sort-Object)
    }

    It 'links only to files that exist' {
        $broken = foreach ($page in @(Get-ChildItem $Root -Filter *.md) + (Get-ChildItem "$Root/docs", "$Root/examples" -Filter *.md -Recurse)) {
            [regex]::Matches((Get-Content $page -Raw), '\]\((?!https?:|#)([^)#]+)').ForEach({ $_.Groups[1].Value }).
                Where({ -not (Test-Path (Join-Path $page.Directory $_)) }).ForEach({ "$($page.Name): $_" })
        }
        $broken | Should -BeNullOrEmpty
    }
}

Describe 'Examples' {
    It '<Page>: <Title>' -ForEach $examples {
        $folder = New-Item "$TestDrive/$([guid]::NewGuid())" -ItemType Directory
        Copy-Item "$Root/examples/data/*" $folder
        Push-Location $folder
        try {
            $ErrorActionPreference = 'Stop'
            $before = Get-ChildItem -Recurse -File | Measure-Object Length -Sum
            $shown = & ([scriptblock]::Create($Code)) 3> $null | Out-String -Width 100
            $wrote = (Get-ChildItem -Recurse -File | Measure-Object Length -Sum).Sum -ne $before.Sum
        }
        finally { Pop-Location }
        $shown.Trim() -or $wrote -or $Code -match '-WhatIf' | Should -BeTrue -Because 'an example shows or writes something'
    }
}
