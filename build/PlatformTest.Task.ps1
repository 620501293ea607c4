<#
.SYNOPSIS
Runs tests/Platforms/Job.ps1 here, as Windows under Wine, and as Arm64 under qemu, and compares what comes out.
It needs Debian on x64, and root if the emulators are yet to be installed.
.PARAMETER Runtime
The platforms to emulate.
#>
[CmdletBinding()]
param([ValidateSet('win-x64', 'linux-arm64')] [string[]] $Runtime = @('win-x64', 'linux-arm64'))
. "$PSScriptRoot/Common.ps1"
. "$PSScriptRoot/Debian.ps1"

$packages = @{
    'win-x64'     = @('wine64')
    'linux-arm64' = 'qemu-user', 'libc6-arm64-cross', 'libstdc++6-arm64-cross'
}
$job = "$Root/tests/Platforms/Job.ps1"
$top = [IO.Directory]::CreateTempSubdirectory('signfull-platforms-').FullName
$nativeStore = "$top/native/seen.signfull"
$wine = '/usr/lib/wine'

function New-JobFolder([string] $Name) { (New-Item "$top/$Name" -ItemType Directory).FullName }

function Start-Emulation([string] $Platform) {
    $properties = '-getProperty:PublishDir,PowerShellFolder,DesktopFolder'
    $published = Invoke-Dotnet publish "$PSScriptRoot/PlatformHost" --runtime $Platform '-target:Publish' $properties
    $found = ($published | ConvertFrom-Json).Properties
    $paths = $found.DesktopFolder, $job, (New-JobFolder $Platform), $nativeStore
    $start = [Diagnostics.ProcessStartInfo]::new()
    if ($Platform -eq 'win-x64') {
        $paths = @("$($found.PowerShellFolder)/win") + $paths
        $winePaths = $paths.ForEach({ 'Z:' + $_.Replace('/', '\') })
        $command = @("$wine/wine64", "$($found.PublishDir)PlatformHost.exe") + $winePaths
        $start.Environment['WINEPREFIX'] = "$top/wine"
        $start.Environment['WINEDEBUG'] = '-all'
        $start.Environment['WINEDLLOVERRIDES'] = 'mshtml=;winemenubuilder.exe='
        $start.Environment['DOTNET_TieredPGO'] = '0'
    }
    else {
        $command = 'qemu-aarch64', '-L', '/usr/aarch64-linux-gnu', '-cpu', 'neoverse-n1'
        $command += @("$($found.PublishDir)PlatformHost", "$($found.PowerShellFolder)/unix") + $paths
    }

    # Neither emulator keeps up with code that is mapped twice, once to write and once to run.
    $start.Environment['DOTNET_EnableWriteXorExecute'] = '0'
    $null = $start.Environment.Remove('PSModulePath')
    $start.FileName, $arguments = $command
    $arguments.ForEach({ $start.ArgumentList.Add($_) })
    [Diagnostics.Process]::Start($start)
}

# Saved bits are text here, and must be equal. Cosines and estimates may differ in their last digits.
function Test-SameLine([string] $Expected, [string] $Actual) {
    $left, $right = $Expected.Split("`t"), $Actual.Split("`t")
    $differing = (0..($left.Count - 1)).Where({ $left.Count -ne $right.Count -or $left[$_] -cne $right[$_] })
    $fraction = '^-?\d(\.\d+)?(E-\d+)?$'
    -not $differing.Where({
            $left.Count -ne $right.Count -or $left[$_] -notmatch $fraction -or $right[$_] -notmatch $fraction -or
            [Math]::Abs([double] $left[$_] - [double] $right[$_]) -gt 1e-5
        })
}

function Compare-Result([string] $Platform) {
    $ranAs = Get-Content "$top/$Platform/platform.txt"
    if ($ranAs -ne $Platform) { throw "The run for $Platform took place on $ranAs." }
    $expected, $actual = (Get-Content "$top/native/results.txt"), (Get-Content "$top/$Platform/results.txt")
    if ($expected.Count -ne $actual.Count) { throw "$Platform gave $($actual.Count) rows, not $($expected.Count)." }
    foreach ($line in 0..($expected.Count - 1)) {
        if (-not (Test-SameLine $expected[$line] $actual[$line])) {
            throw "$Platform differs from the native run.`nNative:   $($expected[$line])`nEmulated: $($actual[$line])"
        }
    }
    $expected | Group-Object { $_.Split("`t")[0] } | ForEach-Object { "ok: ${Platform}: $($_.Name) ($($_.Count) rows)" }
}

$running = [ordered] @{}
try {
    Install-DebianPackage $Runtime.ForEach({ $packages[$_] })
    & "$PSScriptRoot/Build.Task.ps1" -Runtime (@($ThisPlatform) + $Runtime)
    Invoke-Pwsh -File $job (New-JobFolder native) $nativeStore
    if ($LASTEXITCODE) { throw 'The native run failed.' }

    $Runtime | Sort-Object | ForEach-Object { $running[$_] = Start-Emulation $_ }
    foreach ($platform in $running.Keys) {
        if (-not $running[$platform].WaitForExit([timespan] '0:30:00')) { throw "The run for $platform did not end." }
        if ($running[$platform].ExitCode) {
            throw "The run for $platform failed with exit code $($running[$platform].ExitCode)."
        }
        Compare-Result $platform
    }
}
finally {
    $running.Values | Where-Object { -not $_.HasExited } | ForEach-Object { $_.Kill($true) }

    # Ends the server of this run's own Wine prefix, and no other.
    if (Test-Path "$top/wine") { env "WINEPREFIX=$top/wine" "$wine/wineserver" --kill }
    [IO.Directory]::Delete($top, $true)
}
