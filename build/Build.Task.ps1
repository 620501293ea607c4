<#
.SYNOPSIS
Compiles the module into bin/, so that Import-Module ./SignFull.psd1 works.
#>
[CmdletBinding()]
param()
. "$PSScriptRoot/Common.ps1"

Invoke-Dotnet build "$Root/src/Cmdlets" --configuration Release --verbosity quiet --nologo | Out-Host

$built = "$Artifacts/bin/SignFull.Cmdlets/release"
$bin = "$Root/bin"
if (Test-Path $bin) { Remove-Item $bin -Recurse -Force }
$null = New-Item "$bin/Dependencies/runtimes" -ItemType Directory
foreach ($file in Get-ChildItem $built -Filter *.dll) {
    $file | Copy-Item -Destination ($file.BaseName -in 'SignFull.Cmdlets', 'SignFull.Loader' ? $bin : "$bin/Dependencies")
}
Get-ChildItem "$built/runtimes" | Where-Object Name -Match '^(win|linux|linux-musl|osx)-(x64|arm64)$' |
    Copy-Item -Destination "$bin/Dependencies/runtimes" -Recurse

# One format file loads faster than many.
$formats = [xml] '<Configuration><ViewDefinitions /></Configuration>'
foreach ($file in Get-ChildItem "$Root/src/Cmdlets/Formats" -Filter *.ps1xml) {
    foreach ($view in ([xml] (Get-Content -LiteralPath $file -Raw)).SelectNodes('//View')) {
        $null = $formats.DocumentElement.FirstChild.AppendChild($formats.ImportNode($view, $true))
    }
}
$formats.Save("$bin/SignFull.Format.ps1xml")
