<#
.SYNOPSIS
Runs the Pester tests. It needs a process of its own, since a loaded module cannot be rebuilt.
#>
param(
    [string] $Name,
    [Parameter(Mandatory)] [string] $ResultPath
)
. "$PSScriptRoot/Common.ps1"

$version = (Select-Xml -LiteralPath "$Root/Directory.Packages.props" -XPath '//PesterVersion').Node.InnerText
$pester = "$Artifacts/tools/pester/$version/tools/Pester.psd1"
if (-not (Test-Path $pester)) { Invoke-Dotnet restore "$PSScriptRoot/Tools/Tools.proj" --packages "$Artifacts/tools" --verbosity quiet }
Import-Module $pester

$patterns = $Name -split ','
$files = Get-ChildItem "$Root/tests/Pester" -Filter *.Tests.ps1 -Recurse |
    Where-Object { $file = $_; $patterns.Where({ $file.Name -like "*$_*" }).Count }
if (-not $files) { throw "No test file has '$Name' in its name." }

# Tests run as a user's shell does.
Set-StrictMode -Off
$ErrorActionPreference = 'Continue'
$ProgressPreference = 'SilentlyContinue'
$result = Invoke-Pester -Configuration @{ Run = @{ Path = [string[]] $files.FullName; PassThru = $true } }
@{
    Passed  = $result.PassedCount
    Failed  = $result.FailedCount + $result.FailedBlocksCount + $result.FailedContainersCount
    Skipped = $result.SkippedCount
} | ConvertTo-Json | Set-Content $ResultPath
