<#
.SYNOPSIS
A process that commits numbered batches to a store, and prints each number once its batch is committed.
.DESCRIPTION
A batch adds twenty rows and updates the writer's counter row, so a reader can tell whether it sees whole commits.
#>
param(
    [Parameter(Mandatory)] [string] $Store,
    [Parameter(Mandatory)] [string] $Name,
    [Parameter(Mandatory)] [int] $First,
    [Parameter(Mandatory)] [int] $Last
)
Set-StrictMode -Version Latest
$ErrorActionPreference, $WarningPreference, $ProgressPreference = 'Stop', 'SilentlyContinue', 'SilentlyContinue'
Import-Module "$PSScriptRoot/../../SignFull.psd1"

[Console]::WriteLine($First - 1)
for ($batch = $First; $batch -le $Last; $batch++) {
    $rows = foreach ($id in @($Name) + (1..20).ForEach({ "$Name/$batch/$_" })) {
        [pscustomobject]@{ Id = $id; Text = "$([guid]::NewGuid())"; Batch = $batch }
    }
    $null = $rows | Find-NearDuplicate -Store $Store -Property Text -KeepProperty Batch -Threshold 0.8
    [Console]::WriteLine($batch)
}
