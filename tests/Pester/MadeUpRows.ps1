# Seeded, made-up rows for the tests of matching. Dot-source it in BeforeAll.

function New-Word([Random] $Random) {
    $parts = 'bar', 'cor', 'del', 'fen', 'gal', 'hol', 'jor', 'kel', 'lam',
        'mur', 'nor', 'pem', 'quil', 'ros', 'stan', 'tor', 'ul', 'ver', 'wex', 'yar'
    $ends = 'by', 'ton', 'wick', 'ford', 'mere', 'shaw', 'croft', 'dale', 'ley', 'more', 'ham', 'well'
    (Get-Culture).TextInfo.ToTitleCase($parts[$Random.Next(20)] + $parts[$Random.Next(20)] + $ends[$Random.Next(12)])
}

# People P1, P2, ... of whom no two are the same.
function New-Person([int] $Count, [int] $Seed = 1) {
    $random = [Random]::new($Seed)
    $names = -split 'Ada Bruno Carmen Derek Elena Felix Gloria Hugo Ingrid Jonas Karin Lionel
        Maya Nigel Olga Pablo Rita Simon Tara Ulrich Vera Wayne Yvonne Zara'
    $towns = -split 'Tulsa Reno Boise Omaha Dayton Fresno Tucson Albany Salem Provo'
    # The made-up words are much alike, so namesakes at one house number would be a matter of opinion.
    $homes = [Collections.Generic.HashSet[string]]::new()
    function Get-House([string] $Name, [int] $House) { while (-not $homes.Add("$Name $House")) { $House += 137 } $House }
    foreach ($number in 1..$Count) {
        $first, $last, $town = $names[$random.Next(24)], (New-Word $random), $random.Next(10)
        [pscustomobject]@{
            Id     = "P$number"
            First  = $first
            Last   = $last
            Email  = "$first.$last$number@mail.example".ToLower()
            Phone  = '{0}-{1:000}-{2:0000}' -f $random.Next(200, 999), $random.Next(1000), $random.Next(10000)
            Street = '{0} {1} {2}' -f (Get-House $first $random.Next(1, 2000)), (New-Word $random),
                ('Street', 'Road', 'Avenue')[$random.Next(3)]
            City   = $towns[$town]
            Born   = '{0}-{1:00}-{2:00}' -f $random.Next(1940, 2000), $random.Next(1, 13), $random.Next(1, 29)
        }
    }
}

# Each person again, as D1, D2, ..., with a typo and a shorter street.
filter Copy-Person {
    $copy = $_.PSObject.Copy()
    $copy.Id = $_.Id -replace '^P', 'D'
    $copy.Last = $_.Last -replace '^(..)(.)(.)', '$1$3$2'
    $copy.Street = $_.Street -replace 'Street$', 'St' -replace 'Road$', 'Rd' -replace 'Avenue$', 'Ave'
    $copy
}

# 120 people, ten of them twice, in some columns, and then the given lines.
function New-Contact([string[]] $Columns, [string[]] $Lines = @()) {
    $people = New-Person 120
    $people + ($people | Select-Object -First 10 | Copy-Person) | Select-Object (@('Id') + $Columns)
    $Lines | ConvertFrom-Csv -Header (@('Id') + $Columns)
}

# The groups in Find-NearDuplicate's output, as "D1+P1", in order.
function Format-Set {
    $input | Group-Object KeeperId | Where-Object Count -GT 1 |
        ForEach-Object { ($_.Group.RowId | Sort-Object) -join '+' } | Sort-Object
}

$Planted = (1..10).ForEach({ "D$_+P$_" }) | Sort-Object
