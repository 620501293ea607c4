# Reads the Markdown pages in docs/cmdlets, for the help generator and the tests. Dot-source it after Common.ps1.

# The text under each heading of one level, in order; what comes before the first is under ''.
function Split-Section([string] $Text, [string] $Marks) {
    $sections = [ordered]@{ '' = '' }
    $title, $inCode = '', $false
    foreach ($line in $Text -split '\r?\n') {
        if ($line.StartsWith('```')) { $inCode = -not $inCode }
        if (-not $inCode -and $line.StartsWith("$Marks ")) { $title = $line.Substring($Marks.Length).Trim() }
        else { $sections[$title] += "$line`n" }
    }
    $sections
}

function Read-ParameterText([string] $Text) {
    $parameters = [ordered]@{}
    foreach ($section in (Split-Section $Text '###').GetEnumerator()) {
        if ($section.Key) { $parameters[$section.Key.TrimStart('-')] = $section.Value.Trim() }
    }
    $parameters
}

# The parameters that every cmdlet which reads rows has.
function Read-RowParameterText {
    Read-ParameterText (Get-Content -LiteralPath "$Root/docs/cmdlets/row-parameters.md" -Raw)
}

# The parameters that the cmdlets which match rows share.
function Read-MatchParameterText {
    Read-ParameterText (Get-Content -LiteralPath "$Root/docs/cmdlets/match-parameters.md" -Raw)
}

function Read-HelpPage([string] $Name) {
    $sections = Split-Section (Get-Content -LiteralPath "$Root/docs/cmdlets/$Name.md" -Raw) '##'
    $examples = foreach ($section in (Split-Section $sections['Examples'] '###').GetEnumerator()) {
        if (-not $section.Key) { continue }
        if ($section.Value -notmatch '(?s)^(.*?)```powershell\n(.*?)\n```(.*)$') { throw "The example '$($section.Key)' of $Name has no powershell block." }
        @{ Title = $section.Key; Code = $Matches[2]; Remarks = "$($Matches[1].Trim())`n`n$($Matches[3].Trim())".Trim() }
    }
    @{
        Synopsis    = ($sections[''] -replace '^# .*').Trim()
        Description = $sections['Description'].Trim()
        Examples    = @($examples)
        Parameters  = Read-ParameterText $sections['Parameters']
        Outputs     = "$($sections['Outputs'])".Trim()
        SeeAlso     = @("$($sections['See also'])" -split '\n' -match '^- ' -replace '^- ')
    }
}

# Markdown as the paragraphs that Get-Help shows. Tables, lists and code keep their lines.
function ConvertTo-PlainText([string] $Markdown) {
    foreach ($paragraph in $Markdown -split '\n\s*\n') {
        $text = $paragraph -replace '(?m)^```.*\n?' -replace '(?m)^\|[ :|-]+\|\n' -replace '\*\*(.+?)\*\*', '$1' -replace '`'
        $text = $text -replace '\[([^\]]+)\]\(\.\./([^)#]+)[^)]*\)', '$1 (docs/$2)' -replace '\[([^\]]+)\]\([^)]+\)', '$1'
        if ($paragraph -notmatch '^\s*(```|\|)') { $text = $text -replace '\n(?!\s*(-|\d+\.) )\s*', ' ' }
        if ($text.Trim()) { $text.Trim() }
    }
}

# A cmdlet's own parameters, without those that PowerShell gives to all.
function Get-OwnParameter([Management.Automation.CommandInfo] $Command) {
    $Command.Parameters.Values | Where-Object Name -NotIn ([Management.Automation.Cmdlet]::CommonParameters)
}
