<#
.SYNOPSIS
Times Find-NearDuplicate with default settings, by path and piped, and Join-NearMatch of the last tenth of the rows to the
rest. Each runs in a new process, after `Import-Csv | Out-Null` of the same file in that process.
.PARAMETER DataPath
CSV files with an id column and no line breaks in their values. A truth.csv (id, cluster) beside one adds the pairwise F1.
.PARAMETER Rounds
How many processes each way gets. The best time of each side counts, and the highest peak.
#>
[CmdletBinding()]
param(
    [Parameter(Mandatory)] [string[]] $DataPath,
    [ValidateSet('Path', 'Piped', 'Join')] [string[]] $Way = @('Path', 'Piped', 'Join'),
    [ValidateRange(1, 100)] [int] $Rounds = 3
)
. "$PSScriptRoot/Common.ps1"
& "$Root/build/Build.Task.ps1"

function Measure-F1([string] $Found, [string] $Truth) {
    $cluster = @{}
    foreach ($line in [IO.File]::ReadLines($Truth)) { $id, $name = $line.Split(','); $cluster[$id] = $name }
    $rows = @(Import-Csv -LiteralPath $Found)
    '{0:0.0000}' -f (Get-F1 $rows.RowId $rows.KeeperId $cluster)
}

function Split-Rows([string] $File, [string] $Folder) {
    $lines = [IO.File]::ReadAllLines($File)
    $cut = [int] (0.9 * $lines.Count)
    [IO.File]::WriteAllLines("$Folder/reference.csv", [string[]] $lines[0..$cut])
    [IO.File]::WriteAllLines("$Folder/queries.csv", [string[]] (@($lines[0]) + $lines[($cut + 1)..($lines.Count - 1)]))
}

$folder = (New-Item "$Artifacts/dedup-benchmark" -ItemType Directory -Force).FullName
foreach ($file in $DataPath -split ',' | Convert-Path) {
    if ($Way -contains 'Join') { Split-Rows $file $folder }
    $truth = Join-Path (Split-Path $file) 'truth.csv'
    $f1 = if (Test-Path -LiteralPath $truth) {
        $null = Measure-Process -ArgumentList "$Root/SignFull.psd1", $file, "$folder/found.csv" {
            param($Module, $File, $Found)
            Import-Module $Module
            Find-NearDuplicate -LiteralPath $File -Return Groups -OutFile $Found
        }
        Measure-F1 "$folder/found.csv" $truth
    }
    foreach ($name in $Way) {
        $runs = foreach ($round in 1..$Rounds) {
            Measure-Process -ArgumentList "$Root/SignFull.psd1", $file, $folder, $name {
                param($Module, $File, $Folder, $Name)
                Import-Module $Module
                $reading = Measure-Command { Import-Csv -LiteralPath $File | Out-Null }
                $job = Measure-Command {
                    switch ($Name) {
                        Path { Find-NearDuplicate -LiteralPath $File | Out-Null }
                        Piped { Import-Csv -LiteralPath $File | Find-NearDuplicate | Out-Null }
                        Join {
                            Join-NearMatch -LiteralPath "$Folder/queries.csv" -ReferencePath "$Folder/reference.csv" | Out-Null
                        }
                    }
                }
                "$($job.TotalSeconds) $($reading.TotalSeconds)"
            }
        }
        $seconds, $readingSeconds = foreach ($side in 0, 1) {
            ($runs | ForEach-Object { [double] $_.Output.Split(' ')[$side] } | Measure-Object -Minimum).Minimum
        }
        [pscustomobject]@{
            File             = Join-Path (Split-Path (Split-Path $file) -Leaf) (Split-Path $file -Leaf)
            Way              = $name
            Seconds          = [Math]::Round($seconds, 1)
            ImportCsvSeconds = [Math]::Round($readingSeconds, 1)
            Ratio            = [Math]::Round($seconds / $readingSeconds, 2)
            PeakMegabytes    = [int] ($runs.PeakMegabytes | Measure-Object -Maximum).Maximum
            F1               = $name -eq 'Join' ? $null : $f1
        }
    }
}
