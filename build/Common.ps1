# What every task needs. Dot-source it.
Set-StrictMode -Version Latest
$ErrorActionPreference = 'Stop'

$Root = Split-Path $PSScriptRoot
$Solution = Join-Path $Root 'SignFull.PowerShell.sln'
$Artifacts = Join-Path $Root 'artifacts'
$Platforms = 'win-x64', 'win-arm64', 'linux-x64', 'linux-arm64', 'osx-x64', 'osx-arm64'
$ThisPlatform = '{0}-{1}' -f ($IsWindows ? 'win' : $IsMacOS ? 'osx' : [Runtime.InteropServices.RuntimeInformation]::RuntimeIdentifier -match 'musl' ? 'linux-musl' : 'linux'),
    "$([Runtime.InteropServices.RuntimeInformation]::ProcessArchitecture)".ToLowerInvariant()

function Invoke-Dotnet {
    dotnet @args
    if ($LASTEXITCODE) { throw "dotnet $($args[0]) failed with exit code $LASTEXITCODE." }
}

# The program and first arguments that start this PowerShell again. Run as a .NET tool, it is not on PATH.
function Get-PwshCommand {
    $program = [Environment]::ProcessPath
    if ([IO.Path]::GetFileNameWithoutExtension($program) -eq 'dotnet') { $program, (Join-Path $PSHOME 'pwsh.dll') } else { $program }
}

function Invoke-Pwsh {
    $program, $first = Get-PwshCommand
    $all = @($first | Where-Object { $_ }) + '-NoProfile', '-NonInteractive' + $args
    & $program @all
}
