<#
.SYNOPSIS
Lists everything in the built module that a script can depend on, one fact a line.
#>
param()
. "$PSScriptRoot/Common.ps1"
. "$PSScriptRoot/HelpPages.ps1"

function Format-Type([type] $Type) { "$Type" -replace 'System\.(Collections\.(Generic\.)?|Management\.Automation\.)?' -replace '`\d' }

# Choices that came after their parameter. Each gets a line of its own, so that a released line never changes.
$laterChoices = 'Document', 'Merged', 'MostComplete'

# Likewise for parameters that came to be bound by name.
$laterByName = 'Similarity', 'ProjectionCount'

function Format-Parameter([Management.Automation.ParameterMetadata] $Parameter) {
    $sets = $Parameter.ParameterSets.Values
    $choices = @($Parameter.Attributes.Where({ $_ -is [ValidateSet] }).ForEach({ $_.ValidValues }))
    $isByName = $sets.ValueFromPipelineByPropertyName -contains $true
    $notes = @(
        if ($sets.IsMandatory -notcontains $false) { 'mandatory' }
        $sets.Position | Where-Object { $_ -ge 0 } | Select-Object -Unique | ForEach-Object { "position $_" }
        if ($sets.ValueFromPipeline -contains $true) { 'pipeline' }
        if ($isByName -and $Parameter.Name -notin $laterByName) { 'pipeline by name' }
        $Parameter.Aliases.ForEach({ "alias $_" })
        if ($choices) { $choices.Where({ $_ -notin $laterChoices }) -join '|' }
    )
    "  -$($Parameter.Name) <$(Format-Type $Parameter.ParameterType)> $($notes -join ', ')".TrimEnd()
    $choices.Where({ $_ -in $laterChoices }).ForEach({ "    or $_" })
    if ($isByName -and $Parameter.Name -in $laterByName) { '    or pipeline by name' }
}

$module = Import-Module "$Root/SignFull.psd1" -PassThru
$cmdlets = $module.ExportedCmdlets.Values | Sort-Object Name -Culture ''
$assembly = $cmdlets[0].ImplementingType.Assembly
$rowCmdlet = $assembly.GetType('SignFull.Cmdlets.RowCmdlet')
$rowParameters = $rowCmdlet.GetProperties('Public, Instance, DeclaredOnly').Name

'# Row parameters'
(Get-Command Find-NearDuplicate).Parameters[$rowParameters] | Sort-Object Name -Culture '' | ForEach-Object { Format-Parameter $_ }

'', '# Cmdlets'
foreach ($cmdlet in $cmdlets) {
    $readsRows = $cmdlet.ImplementingType.IsSubclassOf($rowCmdlet)
    "$($cmdlet.Name) -> $(($cmdlet.OutputType.ForEach({ $_.Name }) -join ', ') -replace '^$', 'nothing')"
    if ($readsRows) { '  the row parameters' }
    Get-OwnParameter $cmdlet | Where-Object { -not ($readsRows -and $_.Name -in $rowParameters) } | Sort-Object Name -Culture '' | ForEach-Object { Format-Parameter $_ }
}

'', '# Public types, other than the cmdlets'
$core = [AppDomain]::CurrentDomain.GetAssemblies().Where({ $_.GetName().Name -eq 'SignFull.Core' })[0]
foreach ($type in $assembly.GetExportedTypes() + $core.GetExportedTypes() | Where-Object { -not $_.IsSubclassOf([Management.Automation.Cmdlet]) } | Sort-Object FullName -Culture '') {
    $type.FullName + ($type.BaseType.Assembly -eq $assembly ? " : $($type.BaseType)" : '')
    $declared = 'Public, Instance, Static, DeclaredOnly'
    $type.GetProperties($declared).ForEach({ "  $($_.Name) <$(Format-Type $_.PropertyType)>" })
    $type.GetMethods($declared).Where({ -not $_.IsSpecialName -and $_.GetBaseDefinition() -eq $_ }).ForEach({ "  $($_.Name)()" })
}

'', "# Properties added to a row's own columns"
$store = Join-Path ([IO.Path]::GetTempPath()) "surface-$PID.signfull"
try {
    $row = [pscustomobject]@{ Key = 'a'; Own = 'text' }
    $row | Add-SketchRecord -Store $store -IdProperty Key -WarningAction SilentlyContinue | Out-Null
    foreach ($item in ($row | Find-NearDuplicate -Return All), (Get-SketchRecord -Store $store)) {
        $item.PSTypeNames[0]
        $item.PSObject.Properties.Where({ $_.Name -notin 'Key', 'Own' }).ForEach({ "  $($_.Name) <$($_.TypeNameOfValue -replace '^System\.')>" })
    }
}
finally { Remove-Item -LiteralPath $store -ErrorAction Ignore }

'', '# Error ids'
$core.GetType('SignFull.Core.Common.ErrorId').GetFields().ForEach({ $_.GetRawConstantValue() }) | Sort-Object -Culture ''
