# Starts and kills StoreWriter.ps1, for the tests and the soak task. Dot-source it once the module is imported.

function Start-StoreWriter([string] $Store, [string] $Name, [int] $First, [int] $Last) {
    $program, $rest = Get-PwshCommand
    $arguments = @($rest | Where-Object { $_ }) + '-NoProfile', '-NonInteractive', '-File', "$PSScriptRoot/StoreWriter.ps1", $Store, $Name, $First, $Last
    $start = [Diagnostics.ProcessStartInfo]::new($program, [string[]] $arguments)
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

# Kills a writer again and again, and throws unless the store then holds every batch that was reported and at most one more.
# The kills take turns: at any moment, from the writer's start on, and at a moment just after a commit has begun.
function Invoke-KillRound([string] $Store, [int] $Kills, [int] $Seed) {
    $random = [Random]::new($Seed)
    $journal = "$Store-journal"
    $committed = $undone = 0
    foreach ($kill in 1..$Kills) {
        $writer = Start-StoreWriter $Store 'w' ($committed + 1) ([int]::MaxValue)
        try {
            $reported = $writer.StandardOutput.ReadLine()
            if ($kill % 2) {
                [Threading.Thread]::Sleep($random.Next(900))
            }
            else {
                $reported = $writer.StandardOutput.ReadLine()
                while (-not [IO.File]::Exists($journal) -and -not $writer.HasExited) { $null = [Threading.Thread]::Yield() }
                [Threading.Thread]::Sleep($random.Next(6))
            }
            if ($writer.HasExited) { throw "The writer failed before kill $kill." }
        }
        finally {
            $writer.Kill()
            $writer.WaitForExit()
        }

        $reported = [int] (-split "$reported $($writer.StandardOutput.ReadToEnd())")[-1]
        $writer.Dispose()

        # A reader removes only a journal that it had to play back.
        $hadJournal = [IO.File]::Exists($journal)
        $committed = Get-CommittedBatchCount $Store 'w'
        $undone += [int] ($hadJournal -and -not [IO.File]::Exists($journal))
        if ($committed -notin $reported, ($reported + 1)) { throw "After kill $kill the store has $committed batches, but $reported were reported." }
        if ($committed -and -not (Test-SketchStore $Store)) { throw "After kill $kill the store is damaged." }
    }
    [pscustomobject]@{ Kills = $Kills; CommitsUndone = $undone; BatchesCommitted = $committed }
}
