# What the tests of stores share. Dot-source it after Common.ps1.
$Customers, $Today = "$Root/examples/data/customers.csv", "$Root/examples/data/today.csv"

function New-StorePath { Join-Path (New-Item -ItemType Directory (Join-Path $TestDrive (New-Guid))) 'seen.signfull' }

function Get-Hash([string] $Path) { (Get-FileHash -LiteralPath $Path).Hash }

# Rows on a circle from 'id=degrees', so that each cosine is known: 10 degrees apart is 0.98, 20 is 0.94, 35 is 0.82.
function New-Point {
    foreach ($point in $args) {
        $id, [double] $degrees = $point -split '='
        [pscustomobject]@{ Id = $id; Point = [double[]] ([Math]::Cos($degrees * [Math]::PI / 180), [Math]::Sin($degrees * [Math]::PI / 180)) }
    }
}

# Runs points against a store with a threshold of 0.9 (26 degrees), and gives each as 'id>keeper'.
function Invoke-Night([string] $Store, [string[]] $Points, [hashtable] $Options = @{}) {
    $rows = New-Point @Points | Find-NearDuplicate -Store $Store -Threshold 0.9 -Keep First -Return All -WarningAction SilentlyContinue @Options
    $rows.ForEach({ "$($_.RowId)>$($_.KeeperId)" }) -join ' '
}

function Format-Store([string] $Store) { @(Get-SketchRecord $Store).ForEach({ "$($_.Id)>$($_.KeeperId)" }) -join ' ' }

function Test-FileHolds([string] $Path, [string] $Text) { [Text.Encoding]::Latin1.GetString([IO.File]::ReadAllBytes($Path)).Contains($Text) }
