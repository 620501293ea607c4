# Finds and starts a headless Chromium, which tests/Browser drives through PuppeteerSharp. Dot-source it.

# SIGNFULL_BROWSER names the program; otherwise it is the first of these that is installed.
function Find-Browser {
    $names = 'chromium', 'chromium-browser', 'google-chrome', 'chrome', 'microsoft-edge', 'msedge',
        "$env:ProgramFiles/Google/Chrome/Application/chrome.exe", '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome'
    foreach ($name in $env:SIGNFULL_BROWSER ? $env:SIGNFULL_BROWSER : $names) {
        if ($command = Get-Command $name -CommandType Application -TotalCount 1 -ErrorAction Ignore) { return $command.Source }
    }

    # One that was named and is missing fails the tests, instead of skipping them.
    $env:SIGNFULL_BROWSER
}

# It needs Common.ps1.
function Start-Browser([string] $Folder) {
    Invoke-Dotnet build "$Root/tests/Browser" --configuration Release --verbosity quiet --nologo | Out-Host
    Add-Type -Path "$Artifacts/bin/SignFull.TestBrowser/release/SignFull.TestBrowser.dll"
    New-Object SignFull.Tests.Browser (Find-Browser), $Folder
}
