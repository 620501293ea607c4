<#
.SYNOPSIS
Writes a store of the present format, with everything that one can hold, and what the tests expect of it.
.DESCRIPTION
Run it for a format that has not been released.
The fixture of a released one stands for users' stores, and is never made again.
#>
param([Parameter(Mandatory)] [string] $Folder)
. "$PSScriptRoot/Common.ps1"
$ErrorActionPreference = 'Stop'

$Folder = (New-Item -ItemType Directory -Force $Folder).FullName
$store, $decisions = "$Folder/seen.signfull", "$Folder/decisions.csv"
Remove-Item -LiteralPath $store -ErrorAction Ignore
$people = Import-Csv "$Root/examples/data/customers.csv"

$matching = @{ MatchOn = 'Email'; BlankValue = 'tbc'; MinimumProbability = 0.6 }
$null = $people[0..149] | Find-NearDuplicate -Store $store -GroupBy Country -KeepProperty Name @matching
$parted = Get-SketchRecord $store | Where-Object { $_.Id -ne $_.KeeperId } | Select-Object -First 1
'RowId,KeeperId,Decision', "$($parted.Id),$($parted.KeeperId),NotDuplicate" | Set-Content $decisions
Set-SketchStore $store -Decision $decisions -Rename @{ Phone = 'Telephone' }
Remove-Item -LiteralPath $decisions
Remove-SketchRecord $store $people[7].Id

$people[150..199] |
    Select-Object Id, Name, Street, City, Country, Email, @{ Name = 'Telephone'; Expression = 'Phone' } |
    Export-Csv "$Folder/recorded.csv"
Find-NearDuplicate "$Folder/recorded.csv" -Store $store -Return All |
    Select-Object RowId, KeeperId, Similarity, StandardError, MatchProbability | Export-Csv "$Folder/recorded.expected.csv"
Get-SketchRecord $store | Export-Csv "$Folder/records.expected.csv"

# Any weights must match these: each is a row that stands alone,
# with a letter less in its name and no e-mail address to settle it.
$alone = (Get-SketchRecord $store | Group-Object KeeperId | Where-Object Count -EQ 1).Name
$isFit = { $_.Id -in $alone -and $_.Phone -and $_.Street -and $_.Id -notin $parted.Id, $parted.KeeperId }
$new = $people.Where($isFit, 'First', 10)
$new | ForEach-Object { $_.Id, $_.Name, $_.Email = "new-$($_.Id)", $_.Name.Remove($_.Name.Length - 2, 1), '' }
$new | Export-Csv "$Folder/new.csv"
