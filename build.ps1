#Requires -Version 7.6
<#
.SYNOPSIS
Builds, tests, packages and measures SignFull.
.DESCRIPTION
Each task is the script of the same name in build/, which documents its options.
.EXAMPLE
./build.ps1 Test
.EXAMPLE
./build.ps1 Benchmark -Name Scan
#>
param(
    [ValidateScript({ Test-Path "$PSScriptRoot/build/$_.Task.ps1" }, ErrorMessage = "There is no task '{0}'. The tasks are the *.Task.ps1 files in build/.")]
    [string] $Task = 'Build'
)
Set-StrictMode -Version Latest
$ErrorActionPreference = 'Stop'

& "$PSScriptRoot/build/$Task.Task.ps1" @args
if (-not $?) { exit 1 }
