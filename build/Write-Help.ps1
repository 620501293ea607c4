<#
.SYNOPSIS
Turns docs/cmdlets into the files that Get-Help reads. It imports the module, so run it in a process of its own.
#>
param()
. "$PSScriptRoot/Common.ps1"
. "$PSScriptRoot/HelpPages.ps1"

$standard = @{
    WhatIf  = 'Shows what would be written, and writes nothing.'
    Confirm = 'Asks before writing.'
}

function Format-Xml([string] $Text) { [Security.SecurityElement]::Escape($Text) }

function Format-Paragraph([string] $Markdown) {
    -join @(ConvertTo-PlainText $Markdown).ForEach({ "<maml:para>$(Format-Xml $_)</maml:para>" })
}

function Format-Parameter([Management.Automation.CommandParameterInfo] $Parameter, [string] $Text, [object] $Defaults) {
    $type = [Nullable]::GetUnderlyingType($Parameter.ParameterType) ?? $Parameter.ParameterType
    $piped = @(if ($Parameter.ValueFromPipeline) { 'ByValue' }; if ($Parameter.ValueFromPipelineByPropertyName) { 'ByPropertyName' })
    $choices = -join @($Parameter.Attributes.Where({ $_ -is [ValidateSet] }).ForEach({ $_.ValidValues })).ForEach({ "<command:parameterValue>$_</command:parameterValue>" })
    # Zero is how an unset number looks, not a default.
    $default = $Defaults.PSObject.Properties[$Parameter.Name]?.Value
    $attributes = [ordered]@{
        required      = "$($Parameter.IsMandatory)".ToLowerInvariant()
        globbing      = "$([bool] $Parameter.Attributes.Where({ $_ -is [SupportsWildcards] }))".ToLowerInvariant()
        pipelineInput = $piped ? "True ($($piped -join ', '))" : 'False'
        position      = $Parameter.Position -ge 0 ? $Parameter.Position : 'named'
        aliases       = ($Parameter.Aliases -join ', ') -replace '^$', 'none'
    }
    $written = $attributes.Keys.ForEach({ "{0}='{1}'" -f $_, $attributes[$_] })
    "<command:parameter $written><maml:name>$($Parameter.Name)</maml:name>"
    "<maml:description>$(Format-Paragraph $Text)</maml:description>"
    if ($choices) { "<command:parameterValueGroup>$choices</command:parameterValueGroup>" }
    if ($type -ne [switch]) { "<command:parameterValue required=`"true`">$($type.Name)</command:parameterValue>" }
    "<dev:type><maml:name>$($type.Name)</maml:name></dev:type>"
    "<dev:defaultValue>$($default -and $default -isnot [char] ? (Format-Xml "$default") : 'None')</dev:defaultValue></command:parameter>"
}

function Format-Command([Management.Automation.CmdletInfo] $Command, [Collections.IDictionary] $Shared) {
    $page = Read-HelpPage $Command.Name
    $own = (Get-OwnParameter $Command).Name
    $defaults = [Activator]::CreateInstance($Command.ImplementingType)
    $describe = { Format-Parameter $_ ($page.Parameters[$_.Name] ?? $Shared[$_.Name] ?? $standard[$_.Name]) $defaults }

    "<command:command><command:details><command:name>$($Command.Name)</command:name>"
    "<command:verb>$($Command.Verb)</command:verb><command:noun>$($Command.Noun)</command:noun>"
    "<maml:description>$(Format-Paragraph $page.Synopsis)</maml:description></command:details>"
    "<maml:description>$(Format-Paragraph $page.Description)</maml:description><command:syntax>"
    foreach ($set in $Command.ParameterSets) {
        "<command:syntaxItem><maml:name>$($Command.Name)</maml:name>"
        $set.Parameters | Where-Object Name -In $own | ForEach-Object $describe
        '</command:syntaxItem>'
    }
    '</command:syntax><command:parameters>'
    $Command.ParameterSets.Parameters | Where-Object Name -In $own | Sort-Object Name -Unique | ForEach-Object $describe
    '</command:parameters><command:inputTypes>'
    $piped = $Command.ParameterSets.Parameters | Where-Object { $_.ValueFromPipeline -or $_.ValueFromPipelineByPropertyName } | Sort-Object Name -Unique
    foreach ($parameter in $piped) {
        "<command:inputType><dev:type><maml:name>$($parameter.ParameterType.Name)</maml:name></dev:type>"
        "<maml:description><maml:para>Binds to -$($parameter.Name).</maml:para></maml:description></command:inputType>"
    }
    '</command:inputTypes><command:returnValues><command:returnValue>'
    "<dev:type><maml:name>$(($Command.OutputType.ForEach({ $_.Name }) -join ', ') -replace '^$', 'None')</maml:name></dev:type>"
    "<maml:description>$(Format-Paragraph $page.Outputs)</maml:description></command:returnValue></command:returnValues><command:examples>"
    $number = 0
    foreach ($example in $page.Examples) {
        "<command:example><maml:title>Example $((++$number)): $(Format-Xml (ConvertTo-PlainText $example.Title))</maml:title>"
        "<dev:code>$(Format-Xml $example.Code)</dev:code><dev:remarks><maml:para />$(Format-Paragraph $example.Remarks)<maml:para /></dev:remarks></command:example>"
    }
    '</command:examples><command:relatedLinks>'
    foreach ($link in $page.SeeAlso) {
        "<maml:navigationLink><maml:linkText>$(Format-Xml (ConvertTo-PlainText $link))</maml:linkText><maml:uri /></maml:navigationLink>"
    }
    '</command:relatedLinks></command:command>'
}

$module = Import-Module "$Root/SignFull.psd1" -PassThru
$shared = (Read-RowParameterText) + (Read-MatchParameterText)
$commands = $module.ExportedCmdlets.Values | ForEach-Object { Format-Command $_ $shared }
$schemas = 'http://schemas.microsoft.com/maml'
$help = [xml] "<helpItems schema='maml' xmlns='http://msh' xmlns:maml='$schemas/2004/10' xmlns:command='$schemas/dev/command/2004/10' xmlns:dev='$schemas/dev/2004/10'>$commands</helpItems>"

$folder = New-Item "$Root/en-US" -ItemType Directory -Force
$help.Save("$folder/SignFull.Cmdlets.dll-Help.xml")
Copy-Item -LiteralPath "$Root/docs/cmdlets/about_SignFull.help.txt" -Destination $folder
