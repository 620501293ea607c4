<#
.SYNOPSIS
Times the reader beside Import-Csv on long files, wide files and big fields, each at a usual size and at ten times that.
.DESCRIPTION
Each reading has a new process and keeps no rows. Seconds leave out the start of the process; megabytes are its peak.
#>
[CmdletBinding()]
param([ValidateSet('Long', 'Wide', 'BigFields')] [string[]] $Shape = @('Long', 'Wide', 'BigFields'))
. "$PSScriptRoot/Common.ps1"

# Rows, columns beside the id, and characters in a field; 0 characters stands for numbers.
$sizes = @{
    Long      = (100000, 9, 7), (1000000, 9, 7)
    Wide      = (1000, 784, 0), (1000, 7840, 0)
    BigFields = (100, 1, 100000), (100, 1, 1000000)
}
$runner = Build-Runner
$file = "$Artifacts/input-benchmark.csv"
try {
    foreach ($name in $Shape) {
        foreach ($size in $sizes[$name]) {
            Invoke-Dotnet $runner Input write $file @size
            [int] $rows, [double] $seconds, [int] $megabytes = -split (Invoke-Dotnet $runner Input read $file)
            $peer = Measure-Process -ArgumentList $file {
                param($File)
                "$((Measure-Command { Import-Csv -LiteralPath $File | Out-Null }).TotalSeconds)"
            }
            [pscustomobject]@{
                Shape              = $name
                Rows               = $rows
                Columns            = $size[1] + 1
                FileMegabytes      = [int] ((Get-Item -LiteralPath $file).Length / 1MB)
                Seconds            = $seconds
                PeakMegabytes      = $megabytes
                ImportCsvSeconds   = [Math]::Round([double] $peer.Output, 2)
                ImportCsvMegabytes = $peer.PeakMegabytes
                TimeRatio          = [Math]::Round($seconds / [double] $peer.Output, 2)
            }
        }
    }
}
finally { Remove-Item -LiteralPath $file -ErrorAction Ignore }
