<#
.SYNOPSIS
Checks formatting, the .NET analyzers and nullable types, the JavaScript, and that every script parses.
#>
[CmdletBinding()]
param()
. "$PSScriptRoot/Common.ps1"

Invoke-Dotnet build $Solution --configuration Release --verbosity quiet --nologo '-property:Lint=true'
Invoke-Dotnet format $Solution --verify-no-changes --no-restore
& "$PSScriptRoot/LintJavaScript.Task.ps1"

$scripts = Get-ChildItem $Root -Exclude artifacts, bin | Get-ChildItem -Recurse -File | Where-Object Extension -In '.ps1', '.psm1', '.psd1'
$problems = foreach ($script in $scripts) {
    $errors = $null
    $null = [Management.Automation.Language.Parser]::ParseFile($script.FullName, [ref] $null, [ref] $errors)
    $errors | ForEach-Object { "$($script.FullName):$($_.Extent.StartLineNumber): $($_.Message)" }
}
if ($problems) { throw ($problems -join "`n") }
