# Dot-source this in BeforeAll: it imports the built module and defines what tests share.
. "$PSScriptRoot/../../build/Common.ps1"
Set-StrictMode -Off
$ErrorActionPreference = 'Continue'

$Manifest = Join-Path $Root 'SignFull.psd1'
$Fixtures = Join-Path $Root 'tests/Fixtures'
Import-Module $Manifest
