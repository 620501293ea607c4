using SignFull.Core.Common;
using SignFull.Core.Matching;

namespace SignFull.Core.Storage;

/// <summary>Keeps every duplicate a match of its keeper when rows change or go.</summary>
/// <param name="rows">The rows that the run has brought, if it holds on to them.</param>
internal sealed class GroupRepair(SketchStore store, Work work, RowsAtHand? rows = null)
{
    private readonly RecordList _records = store.Records;
    private readonly RecordJudge _judge = new(store, work, rows);

    /// <summary>Judges again every link that a changed record is part of.</summary>
    /// <returns>The records that have left their groups and are changed or at hand, and so stand alone. Others that left have been regrouped.</returns>
    public List<int> Mend(IReadOnlySet<int> changed)
    {
        List<int> duplicates = store.DuplicatesTouching(changed, work), failed = Recheck(duplicates);
        if (store.Settings.Model is not null)
        {
            // By fields a group holds together as a whole, so it stays for as long as its keeper matches any of it.
            HashSet<int> matched = [.. duplicates.Except(failed).Select(_records.KeeperOf)];
            failed.RemoveAll(index => !changed.Contains(index) && matched.Contains(_records.KeeperOf(index)));
        }

        ILookup<bool, int> left = failed.ToLookup(index => changed.Contains(index) || rows?.Has(index) == true);
        Regroup([.. left[false]]);
        foreach (int index in left[true])
        {
            _records.SetLink(index, null);
        }

        return [.. left[true]];
    }

    /// <summary>
    /// Gives duplicates fresh links from the best evidence there is, and returns those that no longer match.
    /// </summary>
    public List<int> Recheck(List<int> duplicates)
    {
        _records.Fetch(duplicates, work);
        _records.Fetch(duplicates.ConvertAll(_records.KeeperOf), work);
        RecordPair[] pairs =
            [.. duplicates.Select(index => new RecordPair(index, _records.KeeperOf(index))).Where(MayMatch)];
        var holding = new HashSet<int>();
        foreach ((RecordPair pair, Judgement fresh) in pairs.Zip(_judge.JudgeAll(pairs)))
        {
            bool isAnswered = OddsOf(pair.Record) >= FieldJudge.Answered;
            Judgement judgement = isAnswered ? fresh with { LogOdds = FieldJudge.Answered } : _judge.Taught(fresh);
            if (store.Settings.Holds(judgement))
            {
                _records.SetLink(pair.Record, new(pair.Other, judgement));
                holding.Add(pair.Record);
            }
        }

        return duplicates.FindAll(index => !holding.Contains(index));
    }

    /// <summary>
    /// Of each keeper's former duplicates, the earliest becomes a keeper; each later one joins the best such
    /// keeper or becomes one too.
    /// </summary>
    public void Regroup(List<int> orphans)
    {
        store.Fetch(orphans, work);
        foreach (IGrouping<int, int> family in orphans.ToLookup(_records.KeeperOf))
        {
            var keepers = new List<(int Index, float Odds)>();
            foreach (int index in family)
            {
                // Two rows that were both the same as a third are no less likely the same as each other.
                float odds = OddsOf(index);
                Link? link = _judge.JudgeAll(keepers.ConvertAll(keeper => new RecordPair(index, keeper.Index)))
                    .Zip(keepers, (direct, keeper) =>
                        new Link(keeper.Index, AtLeast(_judge.Taught(direct), Math.Min(odds, keeper.Odds))))
                    .Where(link => store.Settings.Holds(link.Judgement))
                    .MaxBy(link => (link.Judgement.LogOdds, link.Judgement.Similarity));
                _records.SetLink(index, link);
                keepers.AddRange(link is null ? [(index, odds)] : []);
            }
        }
    }

    /// <summary>Makes one record the keeper of others, because somebody has said so.</summary>
    public void Gather(IEnumerable<int> members, int keeper)
    {
        _records.SetLink(keeper, null);
        RecordPair[] pairs =
            [.. members.Where(member => member != keeper).Select(member => new RecordPair(member, keeper))];
        foreach ((RecordPair pair, Judgement direct) in pairs.Zip(_judge.JudgeAll(pairs)))
        {
            // One that came along with its group keeps the odds at which it was in that.
            float odds = OddsOf(pair.Record);
            Judgement judgement = AtLeast(_judge.Taught(direct), float.IsNaN(odds) ? FieldJudge.Answered : odds);
            _records.SetLink(pair.Record, new(keeper, judgement));
        }
    }

    private static Judgement AtLeast(Judgement judgement, float logOdds) =>
        judgement with { LogOdds = float.MaxNumber(judgement.LogOdds, logOdds) };

    private float OddsOf(int index) => _records[index].Link?.Judgement.LogOdds ?? float.NaN;

    private bool MayMatch(RecordPair pair) =>
        !_records.IsBlank(pair.Other) && _records[pair.Other].GroupKey == _records[pair.Record].GroupKey;
}
