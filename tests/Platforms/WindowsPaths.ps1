# What only Windows can show. Job.ps1 runs it in a copy of examples/data, after a search in the folder 'work'.
Set-StrictMode -Version Latest

function Assert-That([string] $Claim, [bool] $Holds) {
    if (-not $Holds) { throw "Not so on Windows: $Claim." }
}

function Get-ErrorId([scriptblock] $Command) {
    try { $null = & $Command } catch { $_.FullyQualifiedErrorId -replace ',.*' }
}

$count = @(Import-Csv today.csv).Count
Assert-That 'two spellings name one file' (@(Find-NearDuplicate TODAY.csv, t*.csv -Return All).Count -eq $count)
$respelled = Invoke-DuplicateSearch TODAY.CSV -WorkFolder WORK -PartitionCount 2
Assert-That 'a search goes on under another spelling' $respelled.IsComplete

Copy-Item today.csv rows.dat
$overwrite = Get-ErrorId { Find-NearDuplicate rows.dat | Export-DuplicateReport ROWS.DAT }
Assert-That 'an input is not overwritten under another spelling' ($overwrite -eq 'OutputIsInput')

$held = [IO.File]::Open("$PWD/today.csv", 'Open', 'ReadWrite', 'Read')
try { $locked = Get-ErrorId { Find-NearDuplicate today.csv -Threshold 0.7 -OutFile today.csv } }
finally { $held.Dispose() }
$isUntouched = $locked -eq 'FileWriteFailed' -and @(Import-Csv today.csv).Count -eq $count
Assert-That 'a file that is open elsewhere is read, but not replaced' $isUntouched
