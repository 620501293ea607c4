#Requires -Version 7.6
<#
.SYNOPSIS
Checks each CSV file in an inbox against everything seen before, and writes its duplicates to a CSV for review.
.DESCRIPTION
Files are taken in order of name, and moved to the Done folder once their review file is written. The first failure ends the
run with exit code 1 and leaves that file and the later ones in the inbox. Running again is always safe, since a store
gives a batch that it already has the same answer.

Have files arrive under another extension and then be renamed to .csv, so that none is read half written.

cron, at 02:30 every night:

    30 2 * * * /usr/bin/pwsh -NoProfile -NonInteractive -File /srv/dedup/Invoke-NightlyDeduplication.ps1 -Inbox /srv/dedup/inbox -Store /srv/dedup/seen.signfull

Task Scheduler (add /RU and an account to run it while nobody is signed in):

    schtasks /Create /TN SignFullNightly /SC DAILY /ST 02:30 /TR "pwsh.exe -NoProfile -NonInteractive -File C:\dedup\Invoke-NightlyDeduplication.ps1 -Inbox C:\dedup\inbox -Store C:\dedup\seen.signfull"
.PARAMETER Property
The columns to compare, separated by commas. Like IdProperty, KeepProperty and Threshold, it is needed only on the first night.
.PARAMETER KeepProperty
Columns for the store to keep, so that a review file can show the earlier row of each group.
.PARAMETER Exception
A CSV of pairs that are not duplicates, as saved from Export-DuplicateReport's page.
.PARAMETER Module
The module's name, or the path of its manifest.
#>
param(
    [Parameter(Mandatory)] [string] $Inbox,
    [Parameter(Mandatory)] [string] $Store,
    [string] $ReviewFolder = (Join-Path $Inbox 'review'),
    [string] $DoneFolder = (Join-Path $Inbox 'done'),
    [string] $LogPath = "$Store.log",
    [string] $IdProperty,
    [string[]] $Property,
    [string[]] $KeepProperty,
    [double] $Threshold,
    [string] $Exception,
    [string] $Module = 'SignFull'
)
Set-StrictMode -Version Latest

# A row that cannot be read then fails its whole file, and the store records none of it.
$ErrorActionPreference = 'Stop'
$ProgressPreference = 'SilentlyContinue'

function Write-Log([string] $Level, [string] $Message) {
    Add-Content -LiteralPath $LogPath -Value "$([DateTime]::UtcNow.ToString('s'))Z $Level $($Message -replace '\p{Cc}+', ' ')"
}

# A spreadsheet runs a cell that starts with = + - or @, quoted or not, and may start a new cell at a semicolon, tab or line break.
function Protect-Cell([object] $Value) {
    $Value -is [string] ? $Value -replace '^(?=[\t\r])|(?<=^|[;\t\r\n])(?=[\s"]*[-=+@\uFF0D\uFF1D\uFF0B\uFF20])', "'" : $Value
}

function Export-Review([object[]] $Rows, [string] $Path) {
    $Rows | ForEach-Object {
        $safe = [ordered]@{}
        foreach ($column in $_.PSObject.Properties) { $safe[(Protect-Cell $column.Name)] = Protect-Cell $column.Value }
        [pscustomobject] $safe
    } | Export-Csv -LiteralPath "$Path.part" -Encoding utf8BOM
    Move-Item -LiteralPath "$Path.part" -Destination $Path
}

$step = 'start'
try {
    Import-Module $Module
    $options = @{ Store = $Store; Return = 'Groups' }
    foreach ($name in 'IdProperty', 'Threshold', 'Exception' | Where-Object { $_ -in $PSBoundParameters.Keys }) {
        $options[$name] = $PSBoundParameters[$name]
    }

    # pwsh -File passes a list as one string.
    if ($Property) { $options.Property = $Property -split ',' }
    if ($KeepProperty) { $options.KeepProperty = $KeepProperty -split ',' }

    $files = @((Get-Item -LiteralPath $Inbox).GetFiles() | Where-Object Extension -EQ '.csv' | Sort-Object Name)
    $null = New-Item -ItemType Directory -Force $ReviewFolder, $DoneFolder
    foreach ($file in $files) {
        $step = $file.Name
        $rows = @(Find-NearDuplicate -LiteralPath $file.FullName @options -WarningVariable warnings -WarningAction SilentlyContinue)
        $warnings | ForEach-Object { Write-Log WARN "${step}: $_" }

        # The time keeps a file that has the same name every night from replacing last night's.
        $name = "$($file.BaseName).$([DateTime]::UtcNow.ToString('yyyyMMddTHHmmssfffZ', [cultureinfo]::InvariantCulture))"
        if ($rows) { Export-Review $rows (Join-Path $ReviewFolder "$name.duplicates.csv") }
        Move-Item -LiteralPath $file.FullName -Destination (Join-Path $DoneFolder "$name.csv")
        Write-Log OK "${step}: $($rows.Where({ $_.IsDuplicate }).Count) duplicates"
    }

    if (-not $files) { Write-Log OK 'The inbox is empty.' }
}
catch {
    $message = "${step}: $($_.Exception.Message)"
    [Console]::Error.WriteLine($message)
    try { Write-Log FAILED $message } catch { [Console]::Error.WriteLine($_.Exception.Message) }

    # Without this, pwsh -File would exit with 0 and the scheduler would report success.
    exit 1
}
