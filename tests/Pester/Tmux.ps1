# Runs PowerShell in a real terminal, on a tmux server of its own. Dot-source it after Common.ps1.

function Invoke-Tmux {
    tmux -u -S $TmuxSocket @args
    if ($LASTEXITCODE) { throw "tmux $($args[0]) failed with exit code $LASTEXITCODE." }
}

# A shell that runs each script that Send-Command gives it. PSReadLine would echo it and keep a history.
function Start-Terminal([int] $Width = 100, [int] $Height = 40) {
    $script:TmuxFolder = [IO.Directory]::CreateTempSubdirectory('signfull-tmux-').FullName
    $script:TmuxSocket = "$TmuxFolder/socket"
    $start = "Remove-Module PSReadLine -ErrorAction Ignore; Import-Module '$Manifest'; function prompt { 'ready> ' }"
    $shell = @(Get-PwshCommand) + '-NoProfile', '-NoLogo', '-NoExit', '-Command', $start
    Invoke-Tmux -f /dev/null new-session -d -x $Width -y $Height env -u NO_COLOR POWERSHELL_UPDATECHECK=Off @shell
    $null = Wait-Screen 'ready>$'
}

function Stop-Terminal {
    Invoke-Tmux kill-server
    Remove-Item $TmuxFolder -Recurse -Force
}

function Get-Screen([switch] $Colour) {
    ((Invoke-Tmux capture-pane -p -S -1000 @($Colour ? '-e' : @())) -join "`n").TrimEnd()
}

function Wait-Screen([string] $Pattern) {
    $clock = [Diagnostics.Stopwatch]::StartNew()
    while (($screen = Get-Screen) -notmatch "(?s)$Pattern") {
        if ($clock.Elapsed.TotalMinutes -gt 2) { throw "The screen never showed '$Pattern':`n$screen" }
        Start-Sleep -Milliseconds 30
    }
    $screen
}

# Clears the screen, presses a key, and returns what is shown once that matches.
function Send-Key([string] $Key, [string] $Until) {
    Invoke-Tmux send-keys -R
    Invoke-Tmux clear-history
    Invoke-Tmux send-keys $Key
    Wait-Screen $Until
}

function Send-Command([string] $Script, [string] $Folder, [string] $Until) {
    Set-Content "$TmuxFolder/next.ps1" "Set-Location '$Folder'`n$Script"
    Invoke-Tmux send-keys -l "& $TmuxFolder/next.ps1"
    $null = Wait-Screen 'next\.ps1$'
    Send-Key Enter $Until
}
