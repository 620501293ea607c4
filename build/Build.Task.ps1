<#
.SYNOPSIS
Compiles the module into bin/ and its help into en-US/, so that Import-Module ./SignFull.psd1 works.
.PARAMETER Runtime
The platforms to precompile for, which shortens start-up there. The module runs on the others too.
#>
[CmdletBinding()]
param([string[]] $Runtime)
. "$PSScriptRoot/Common.ps1"

$built = "$Artifacts/bin/SignFull.Cmdlets/release"
$bin = "$Root/bin"

function Copy-Assembly {
    if (Test-Path -LiteralPath $bin) { Remove-Item -LiteralPath $bin -Recurse -Force }
    $null = New-Item "$bin/Dependencies/runtimes" -ItemType Directory
    foreach ($file in Get-ChildItem -LiteralPath $built -Filter *.dll) {
        $file | Copy-Item -Destination ($file.BaseName -in 'SignFull.Cmdlets', 'SignFull.Loader' ? $bin : "$bin/Dependencies")
    }
    Get-ChildItem -LiteralPath "$built/runtimes" | Where-Object Name -In ($Platforms + $ThisPlatform) |
        Copy-Item -Destination "$bin/Dependencies/runtimes" -Recurse
}

function Add-Precompiled([string] $Platform) {
    Invoke-Dotnet publish "$PSScriptRoot/Precompile" --runtime $Platform --verbosity quiet --nologo | Out-Host
    $folder = New-Item "$bin/Dependencies/runtimes/$Platform/lib" -ItemType Directory -Force
    $names = (Select-Xml -LiteralPath "$PSScriptRoot/Precompile/Precompile.csproj" -XPath '//Precompiled').Node.Include -split ';'
    $names.ForEach({ Copy-Item -LiteralPath "$Artifacts/publish/Precompile/release_$Platform/$_.dll" -Destination $folder })
}

# One format file loads faster than many.
function Merge-Format {
    $formats = [xml] '<Configuration><ViewDefinitions /></Configuration>'
    foreach ($file in Get-ChildItem -LiteralPath "$Root/src/Cmdlets/Formats" -Filter *.ps1xml) {
        foreach ($view in ([xml] (Get-Content -LiteralPath $file -Raw)).SelectNodes('//View')) {
            $null = $formats.DocumentElement.FirstChild.AppendChild($formats.ImportNode($view, $true))
        }
    }
    $formats.Save("$bin/SignFull.Format.ps1xml")
}

Invoke-Dotnet build "$Root/src/Cmdlets" --configuration Release --verbosity quiet --nologo | Out-Host
Copy-Assembly
foreach ($platform in $Runtime ?? $ThisPlatform) { Add-Precompiled $platform }
Merge-Format
Invoke-Pwsh -File "$PSScriptRoot/Write-Help.ps1"
if ($LASTEXITCODE) { throw 'The help could not be generated from docs/cmdlets.' }
