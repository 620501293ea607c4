#Requires -Version 7.6
<#
.SYNOPSIS
Checks each CSV file in an inbox against everything seen before,
writes its duplicates to a review page and a CSV, and prints a summary.
.DESCRIPTION
Files are taken in order of name, and moved to the Done folder once their review files are written. The first failure
ends the run with exit code 1 and leaves that file and the later ones in the inbox. Running again is always safe, since
a store gives a batch that it already has the same answer.

The summary has counts, paths, warnings and errors, and lists no rows. It goes to standard output, which cron mails, and to
summary.txt in the Review folder. Its first line serves as a subject.

Have files arrive under another extension and then be renamed to .csv, so that none is read half written.

cron, at 02:30 every night:

    30 2 * * * /usr/bin/pwsh -NoProfile -NonInteractive -File /srv/dedup/Invoke-NightlyDeduplication.ps1 -Inbox /srv/dedup/inbox -Store /srv/dedup/seen.signfull

Task Scheduler (add /RU and an account to run it while nobody is signed in):

    schtasks /Create /TN SignFullNightly /SC DAILY /ST 02:30 /TR "pwsh.exe -NoProfile -NonInteractive -File C:\dedup\Invoke-NightlyDeduplication.ps1 -Inbox C:\dedup\inbox -Store C:\dedup\seen.signfull"
.PARAMETER DecisionFolder
Where reviewers put the decisions that they save from a page. The store takes in each CSV file there, before any batch, and
the file is then moved to the Done folder.
.PARAMETER Property
The columns to compare, separated by commas.
Like IdProperty, KeepProperty, MinimumProbability and Threshold, it is needed only on the first night.
.PARAMETER KeepProperty
Columns for the store to keep in clear, so that a review page can show the earlier row of each group.
A new store keeps them all.
.PARAMETER SketchesOnly
Has a new store keep no text. Review pages then show earlier rows by their ids alone.
.PARAMETER Exception
A CSV of pairs that are not duplicates, which the store does not remember.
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
    [string] $Module = 'SignFull',
    [string] $DecisionFolder = (Join-Path $Inbox 'decisions'),
    [double] $MinimumProbability,
    [switch] $SketchesOnly
)
Set-StrictMode -Version Latest

# A row that cannot be read then fails its whole file, and the store records none of it.
$ErrorActionPreference = 'Stop'
$ProgressPreference = 'SilentlyContinue'

$details = [Collections.Generic.List[string]]::new()

function Write-Log([string] $Level, [string] $Message) {
    $Message = $Message -replace '\p{Cc}+', ' '
    $details.Add($Level -eq 'OK' ? $Message : "${Level}: $Message")
    Add-Content -LiteralPath $LogPath -Value "$([DateTime]::UtcNow.ToString('s'))Z $Level $Message"
}

function Get-CsvFile([string] $Folder) { (Get-Item -LiteralPath $Folder).GetFiles() | Where-Object Extension -EQ '.csv' }

# The time keeps a file that has the same name every night from replacing last night's.
function Get-TimedName([IO.FileInfo] $File) {
    "$($File.BaseName).$([DateTime]::UtcNow.ToString('yyyyMMddTHHmmssfffZ', [cultureinfo]::InvariantCulture))"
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

function Import-Decision([IO.FileInfo] $File) {
    $path = [WildcardPattern]::Escape($File.FullName)
    Set-SketchStore $Store -Decision $path -WarningVariable warnings -WarningAction SilentlyContinue
    $warnings | ForEach-Object { Write-Log WARN "$($File.Name): $_" }
    Move-Item -LiteralPath $File.FullName -Destination (Join-Path $DoneFolder "$(Get-TimedName $File).csv")
    Write-Log OK "$($File.Name): decisions taken in"
}

# Returns the number of duplicates.
function Invoke-Batch([IO.FileInfo] $File, [hashtable] $Options) {
    $quietly = @{ WarningVariable = 'warnings'; WarningAction = 'SilentlyContinue' }
    $rows = @(Find-NearDuplicate -LiteralPath $File.FullName @Options @quietly)
    $warnings | ForEach-Object { Write-Log WARN "$($File.Name): $_" }
    $name = Get-TimedName $File
    $page = Join-Path (Convert-Path -LiteralPath $ReviewFolder) "$name.html"
    if ($rows) {
        $rows | Export-DuplicateReport -Path $page -Title "Duplicates in $($File.Name)"
        Export-Review $rows (Join-Path $ReviewFolder "$name.duplicates.csv")
    }

    Move-Item -LiteralPath $File.FullName -Destination (Join-Path $DoneFolder "$name.csv")
    $duplicates = $rows.Where({ $_.IsDuplicate })
    $byFields = $duplicates.Where({ $_.PSObject.Properties['MatchProbability'] -and $_.MatchProbability -is [double] })
    $doubtful = $byFields.Where({ $_.MatchProbability -lt 0.9 })
    Write-Log OK "$($File.Name): $($duplicates.Count) duplicates"
    if ($doubtful) { $details.Add("    Less than 90% sure: $($doubtful.Count)") }
    if ($rows) { $details.Add("    Review: $page") }
    $duplicates.Count
}

function Write-Summary([string] $Subject) {
    $lines = @("Nightly deduplication: $Subject", '') + $details
    $lines
    if (Test-Path -LiteralPath $ReviewFolder) { $lines | Set-Content -LiteralPath (Join-Path $ReviewFolder 'summary.txt') }
}

$step = 'start'
try {
    Import-Module $Module
    $options = @{ Store = $Store; Return = 'Groups' }
    $passedOn = 'IdProperty', 'Threshold', 'MinimumProbability', 'Exception'
    foreach ($name in $passedOn | Where-Object { $_ -in $PSBoundParameters.Keys }) {
        $options[$name] = $PSBoundParameters[$name]
    }

    # pwsh -File passes a list as one string.
    $isNew = -not (Test-Path -LiteralPath $Store)
    if ($Property) { $options.Property = $Property -split ',' }
    if ($KeepProperty) { $options.KeepProperty = $KeepProperty -split ',' }
    elseif ($isNew -and -not $SketchesOnly) { $options.KeepProperty = '*' }

    $files = @(Get-CsvFile $Inbox | Sort-Object Name)
    $null = New-Item -ItemType Directory -Force $ReviewFolder, $DoneFolder, $DecisionFolder
    foreach ($file in Get-CsvFile $DecisionFolder | Sort-Object LastWriteTimeUtc, Name) {
        $step = $file.Name
        Import-Decision $file
    }

    $total = 0
    foreach ($file in $files) {
        $step = $file.Name
        $total += Invoke-Batch $file $options
    }

    $step = 'end'
    if (-not $files) { Write-Log OK 'The inbox is empty.' }
    if (Test-Path -LiteralPath $Store) {
        $info = Get-SketchStore $Store
        $details.Add('')
        $details.Add("The store has $($info.RecordCount) rows, of which $($info.DuplicateCount) are duplicates.")
        if (-not $info.KeepProperty -and -not $SketchesOnly) {
            $details.Add('It keeps no text, so pages show earlier rows by id alone. ' +
                'To mend that, run the earlier files through Add-SketchRecord -KeepProperty *.')
        }
    }

    Write-Summary "$total duplicates in $($files.Count) file$($files.Count -eq 1 ? '' : 's')"
}
catch {
    $message = "${step}: $($_.Exception.Message)"
    [Console]::Error.WriteLine($message)
    try { Write-Log FAILED $message } catch { [Console]::Error.WriteLine($_.Exception.Message) }
    try { Write-Summary "FAILED at $step" } catch { [Console]::Error.WriteLine($_.Exception.Message) }

    # Without this, pwsh -File would exit with 0 and the scheduler would report success.
    exit 1
}
