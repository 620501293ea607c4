BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $package = & "$Root/build/Write-Package.ps1" -Destination "$TestDrive/repository"
    $zip = [IO.Compression.ZipFile]::OpenRead($package)
    $entries = $zip.Entries.FullName
    $zip.Dispose()
}

Describe 'The package' {
    It 'holds SQLite for six platforms' {
        $entries -match 'e_sqlite3\.(dll|so|dylib)$' -match '/native/' -notmatch 'musl' -replace '.*runtimes/([^/]+)/.*', '$1' | Sort-Object | Should -Be ($Platforms | Sort-Object)
    }

    It 'holds only the module, its help and its licences' {
        $entries -notmatch '^(bin/.*\.(dll|so|dylib|ps1xml)|en-US/.*|SignFull\.(psd1|nuspec)|LICENSE|THIRD-PARTY-NOTICES\.md|_rels/.*|package/.*|\[Content_Types\]\.xml)$' | Should -BeNullOrEmpty
        $entries -match 'System\.Management\.Automation' | Should -BeNullOrEmpty
    }

    It 'names every library in its notices' {
        $notices = Get-Content "$Root/THIRD-PARTY-NOTICES.md" -Raw
        $libraries = $entries -match '^bin/Dependencies/[^/]+$' -notmatch 'SignFull' | Split-Path -Leaf
        $libraries | Should -Contain 'MathNet.Numerics.dll'
        $libraries.Where({ -not $notices.Contains($_) }) | Should -BeNullOrEmpty
    }

    # On Windows the folder that Install-PSResource writes to cannot be moved away from the user's own.
    It 'installs from a folder and runs the main job, with a store, outside the checkout' -Skip:($IsWindows -and -not $env:CI) {
        Copy-Item "$Root/examples/data/*.csv" $TestDrive
        Set-Content "$TestDrive/install.ps1" {
            $ErrorActionPreference = 'Stop'
            Set-Location $PSScriptRoot
            Register-PSResourceRepository -Name SignFullTest -Uri "$PSScriptRoot/repository" -Trusted -Force
            try { Install-PSResource SignFull -Repository SignFullTest -Scope CurrentUser -Quiet }
            finally { Unregister-PSResourceRepository SignFullTest }
            $null = Find-NearDuplicate customers.csv -Store seen.signfull
            @(Find-NearDuplicate today.csv -Store seen.signfull -Return Duplicates).Count
            (Get-Module SignFull).ModuleBase
            @((Get-Help Find-NearDuplicate).examples.example).Count
        }
        $saved = $env:HOME, $env:XDG_DATA_HOME
        try {
            # Install-PSResource goes by the first, and PowerShell by the second.
            $env:HOME = "$TestDrive/home"
            $env:XDG_DATA_HOME = (New-Item "$env:HOME/.local/share" -ItemType Directory).FullName
            $duplicates, $location, $examples = Invoke-Pwsh -File "$TestDrive/install.ps1"
        }
        finally { $env:HOME, $env:XDG_DATA_HOME = $saved }
        $duplicates | Should -Be 9
        $location | Should -BeLike ($IsWindows ? '*Modules*' : "$TestDrive*")
        [int] $examples | Should -BeGreaterOrEqual 2
    }
}
