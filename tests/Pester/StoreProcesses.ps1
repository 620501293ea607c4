# Starts and kills tests/StoreWriter, for the tests and the soak task. Dot-source it once the module is built and imported.

Invoke-Dotnet build "$Root/tests/StoreWriter" --configuration Release --verbosity quiet --nologo --no-dependencies | Out-Null
$StoreWriterFolder = "$Artifacts/bin/SignFull.StoreWriter/release"

# With the module's precompiled assemblies it starts several times sooner.
Copy-Item "$Root/bin/Dependencies/runtimes/$ThisPlatform/lib/*.dll" $StoreWriterFolder

function Start-StoreWriter([string] $Store, [string] $Name, [int] $First, [int] $Last) {
    [string[]] $arguments = "$StoreWriterFolder/SignFull.StoreWriter.dll", $Store, $Name, $First, $Last
    $start = [Diagnostics.ProcessStartInfo]::new('dotnet', $arguments)
    $start.RedirectStandardOutput = $true
    [Diagnostics.Process]::Start($start)
}

# How many of each named writer's batches one read of the store shows. Throws if any is there only in part.
function Get-CommittedBatchCount([string] $Store, [string[]] $Name) {
    $records = @(if (Test-Path -LiteralPath $Store) { Get-SketchRecord $Store -ErrorAction Stop })
    $ids = [string[]] $records.ForEach('Id')
    foreach ($writer in $Name) {
        $at = [array]::IndexOf($ids, $writer)
        $count = $at -lt 0 ? 0 : [int] $records[$at].Batch
        $expected = for ($batch = 1; $batch -le $count; $batch++) { foreach ($row in 1..20) { "$writer/$batch/$row" } }
        if ("$($ids -like "$writer/*")" -cne "$expected") { throw "The rows of writer $writer are not those of its $count batches." }
        $count
    }
}

# Starts a writer, lets it report some batches, and kills it:
# after a pause, once it has begun a journal, or once it writes the file.
# Throws unless the store is then sound, and holds every batch that was reported and at most one more.
function Invoke-Kill([string] $Store, [int] $Committed, [int] $Batches, [string] $Moment, [Random] $Random) {
    $journal = "$Store-journal"
    $writer = Start-StoreWriter $Store 'w' ($Committed + 1) ([int]::MaxValue)
    try {
        foreach ($line in 0..$Batches) { $reported = $writer.StandardOutput.ReadLine() }
        $watched = $Moment -eq 'Journal' ? $journal : $Store
        $written = [IO.File]::GetLastWriteTimeUtc($watched)
        while ($Moment -ne 'Pause' -and [IO.File]::GetLastWriteTimeUtc($watched) -eq $written -and -not $writer.HasExited) {
            $null = [Threading.Thread]::Yield()
        }
        [Threading.Thread]::Sleep($Random.Next($Moment -ne 'Pause' ? 2 : $Batches ? 30 : 300))
        if ($writer.HasExited) { throw 'The writer failed before it was killed.' }
    }
    finally {
        $writer.Kill()
        $writer.WaitForExit()
    }

    $reported = [int] (-split "$reported $($writer.StandardOutput.ReadToEnd())")[-1]
    $writer.Dispose()

    # A reader removes only a journal that it had to play back.
    $hadJournal = [IO.File]::Exists($journal)
    $Committed = Get-CommittedBatchCount $Store 'w'
    $isUndone = $hadJournal -and -not [IO.File]::Exists($journal)
    if ($Committed -notin $reported, ($reported + 1)) {
        throw "'$Store' has $Committed batches, but $reported were reported."
    }
    if ((Test-Path -LiteralPath $Store) -and -not (Test-SketchStore $Store)) { throw "'$Store' is damaged." }
    @{ Committed = $Committed; IsUndone = $isUndone }
}

# Kills one store's writer again and again, from before there is a store. The kinds of kill take turns.
function Invoke-KillRound([string] $Store, [int] $Kills, [int] $Seed) {
    $random = [Random]::new($Seed)
    $committed = $undone = 0
    foreach ($kill in 1..$Kills) {
        $moment = ('Pause', 'Journal', 'File')[($Seed + $kill) % 3]
        $result = Invoke-Kill $Store $committed ($kill -eq 1 ? 0 : $random.Next(4)) $moment $random
        $committed = $result.Committed
        $undone += [int] $result.IsUndone
    }
    [pscustomobject]@{ Kills = $Kills; CommitsUndone = $undone; MigrationsUndone = 0; BatchesCommitted = $committed }
}

# Kills the first writer of a store of format 1, each time on a new copy, in the commit that changes its format.
# Throws unless the file is then as it was, or of format 2 with all the old records and a new batch.
function Invoke-MigrationKillRound([string] $Store, [int] $Kills, [int] $Seed) {
    $random = [Random]::new($Seed)
    $fixture = "$Root/tests/Fixtures/format-1/store"
    $records = Import-Csv "$fixture/records.expected.csv" | ConvertTo-Csv
    $hash = (Get-FileHash "$fixture/seen.signfull").Hash
    $committed = $undone = $migrationsUndone = 0
    foreach ($kill in 1..$Kills) {
        [IO.File]::Delete("$Store-journal")
        Copy-Item "$fixture/seen.signfull" $Store
        $result = Invoke-Kill $Store 0 0 ($kill % 4 ? 'File' : 'Journal') $random
        $isWhole = if ($result.Committed) {
            $old = Get-SketchRecord $Store | Select-Object Id, KeeperId, Name -First ($records.Count - 1) | ConvertTo-Csv
            (Get-SketchStore $Store).FormatVersion -eq 2 -and "$old" -ceq "$records"
        }
        else { (Get-FileHash -LiteralPath $Store).Hash -eq $hash }
        if (-not $isWhole) { throw "After kill $kill, '$Store' is neither the old store nor the new." }
        $committed += $result.Committed
        $undone += [int] $result.IsUndone
        $migrationsUndone += [int] ($result.IsUndone -and -not $result.Committed)
    }
    [pscustomobject]@{
        Kills = $Kills; CommitsUndone = $undone; MigrationsUndone = $migrationsUndone; BatchesCommitted = $committed
    }
}
