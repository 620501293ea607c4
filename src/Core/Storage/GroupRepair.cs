using SignFull.Core.Common;
using SignFull.Core.Estimators;
using SignFull.Core.Features;

namespace SignFull.Core.Storage;

/// <summary>Keeps every duplicate a match of its own keeper when rows change or go.</summary>
internal sealed class GroupRepair(SketchStore store, Work work)
{
    private const int Step = 256;

    private readonly RecordList _records = store.Records;
    private readonly RecordJudge _judge = new(store);

    /// <summary>Judges again every link that a changed record is part of.</summary>
    /// <returns>The records that have left their groups and are changed or at hand, and so stand alone. Others that left have been regrouped.</returns>
    public List<int> Mend(IReadOnlySet<int> changed, RowsAtHand? rows = null)
    {
        ILookup<bool, int> left = Recheck(store.DuplicatesTouching(changed, work), rows).ToLookup(index => changed.Contains(index) || rows?.Has(index) == true);
        Regroup([.. left[false]]);
        foreach (int index in left[true])
        {
            _records.SetLink(index, null);
        }

        return [.. left[true]];
    }

    /// <summary>Gives duplicates fresh similarities from the best evidence there is, and returns those that no longer match.</summary>
    public List<int> Recheck(List<int> duplicates, RowsAtHand? rows = null)
    {
        store.Fetch(duplicates, work);
        store.Fetch(duplicates.ConvertAll(_records.KeeperOf), work);
        var failed = new List<int>();
        for (int start = 0; start < duplicates.Count; start += Step)
        {
            work.Progress("Checking groups", start, duplicates.Count);
            List<int> some = duplicates.Slice(start, Math.Min(Step, duplicates.Count - start));
            Dictionary<int, QueryScorer> scorers = rows is null ? [] : Scorers(rows, some);
            foreach (int index in some)
            {
                if (Rejudge(index, rows, scorers) is { } link)
                {
                    _records.SetLink(index, link);
                }
                else
                {
                    failed.Add(index);
                }
            }
        }

        return failed;
    }

    /// <summary>Of each keeper's former duplicates, the earliest becomes a keeper; each later one joins the best such keeper or becomes one too.</summary>
    public void Regroup(List<int> orphans)
    {
        store.Fetch(orphans, work);
        foreach (IGrouping<int, int> family in orphans.ToLookup(_records.KeeperOf))
        {
            var keepers = new List<int>();
            foreach (int index in family)
            {
                work.Token.ThrowIfCancellationRequested();
                Link? link = _judge.BestBySketch(index, keepers);
                _records.SetLink(index, link);
                if (link is null)
                {
                    keepers.Add(index);
                }
            }
        }
    }

    /// <summary>A scorer for the one side of each link that is at hand while the other is not.</summary>
    private Dictionary<int, QueryScorer> Scorers(RowsAtHand rows, List<int> duplicates)
    {
        int[] sides = [.. duplicates.Where(index => rows.Has(index) != rows.Has(_records.KeeperOf(index)))
            .Select(index => rows.Has(index) ? index : _records.KeeperOf(index)).Distinct().Where(index => !_records.IsBlank(index))];
        if (sides.Length == 0)
        {
            return [];
        }

        VectorBatch vectors = rows.Vectors.Gather(Array.ConvertAll(sides, rows.RowOf));
        float[] y = store.Settings.Matrix.Project(vectors, work);
        int k = store.Settings.Matrix.ProjectionCount;
        return Enumerable.Range(0, sides.Length).ToDictionary(i => sides[i], i => _judge.ForRows.ForQuery(vectors, i, y.AsSpan(i * k, k)));
    }

    private Link? Rejudge(int index, RowsAtHand? rows, Dictionary<int, QueryScorer> scorers)
    {
        int keeper = _records.KeeperOf(index);
        if (_records.IsBlank(keeper) || _records[keeper].GroupKey != _records[index].GroupKey)
        {
            return null;
        }

        if (rows is null || !(rows.Has(index) || rows.Has(keeper)))
        {
            return _judge.BestBySketch(index, [keeper]);
        }

        (int atHand, int other) = rows.Has(index) ? (index, keeper) : (keeper, index);
        return _judge.Accepted(keeper, rows.Has(other)
            ? _judge.Judge.Judge(rows.Read(atHand), rows.Read(other))
            : _judge.Against(rows.Read(atHand), scorers[atHand].Estimate(store.Sketches[other].Span)));
    }
}
