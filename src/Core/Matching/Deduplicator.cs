using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Matching.Candidates;
using SignFull.Core.Matching.Decisions;
using SignFull.Core.Matching.Grouping;
using SignFull.Core.Projections;
using SignFull.Core.Records;

namespace SignFull.Core.Matching;

/// <summary>Finds the near-duplicates among the rows of a table: sketch, collapse repeats, propose, confirm, choose keepers.</summary>
internal sealed class Deduplicator(RowTable rows, Matrix matrix, DedupOptions options, Work work) : IDeduplicator
{
    private const int ManyRows = 250_000;

    private SketchedRows? _sketched;
    private DistinctRows? _all;
    private Dictionary<int, string>? _named;
    private Matches? _matches;
    private double? _threshold = options.Threshold;

    /// <summary>The threshold that was given, else one chosen from the rows.</summary>
    public double Threshold => _threshold ??= rows.Layout?.Kind == RowKind.Vector
        ? DedupOptions.DefaultVectorThreshold
        : new NeighborSample(Sketched, Distinct(null).Rows, Distinct(null).Rows, work).ChooseThreshold(rows.Count);

    public IReadOnlyList<ColumnUse> Columns => ColumnUse.Of(rows.Layout!);

    public RowVectors Vectors => Sketched.Vectors;

    private SketchedRows Sketched => _sketched ??= new(rows, matrix, options.GroupBy, !options.Exhaustive && rows.Count > options.AlwaysScanRows, work);

    private CosineDecisions Decisions => field ??= new(rows, options, work);

    private Dictionary<int, string> Named => _named ??= Decisions.Exceptions is not { } exceptions ? [] :
        Enumerable.Range(0, rows.Count).Where(row => exceptions.Names(rows.Id(row))).ToDictionary(row => row, rows.Id);

    /// <summary>Groups the rows, or only those marked. Asking again with a higher threshold reuses the pairs found.</summary>
    public Groups Group(double? threshold = null, bool[]? only = null)
    {
        JudgedRows judged = Before(threshold ?? Threshold);
        (DistinctRows distinct, NeighborGraph graph, bool[] crowded, _) = Match(judged, only);
        bool isRanked = options.RanksRows;
        (int[] claims, int[] leaders) = isRanked
            ? new KeeperPicker(rows, options, model: null, chosen: []).Claims(distinct, graph)
            : (distinct.Last, options.Keep == KeepRule.Last ? distinct.Last : []);
        var chooser = new KeeperChooser(graph, judged.Judge, isRanked ? KeepRule.Last : options.Keep, work)
        {
            Crowd = new CrowdSearch(Sketched, judged, graph, crowded, options.Recall),
            Named = Named,
            Exceptions = Decisions.Exceptions,
        };
        Neighbor[] keepers = chooser.Choose(distinct.Rows, distinct.Repeats, claims);

        var groups = new Groups(rows.Count);
        foreach (int row in distinct.Rows)
        {
            (int keeper, double similarity, _) = keepers[row];
            foreach (int member in distinct.Members(row))
            {
                groups.Keeper[member] = leaders.Length > 0 ? leaders[keeper] : keeper;
                groups.Similarity[member] = similarity;
            }
        }

        return groups;
    }

    Groups IDeduplicator.Group()
    {
        Groups groups = Decisions.Join(Group(), Vectors);
        Forget();
        return groups;
    }

    IEnumerable<Pair> IDeduplicator.Pairs() => Decisions.Join(Pairs(), Vectors);

    /// <summary>Lets go of the sketches and pairs. They are made again if more is asked.</summary>
    public void Forget()
    {
        (_sketched, _all, _matches) = (null, null, null);

        // They are most of the heap. Left to itself, the collector would first grow it for the output objects.
        if (rows.Count >= ManyRows)
        {
            GC.Collect();
        }
    }

    /// <summary>Every pair that meets the threshold, once, among the rows or only those marked.</summary>
    public IEnumerable<Pair> Pairs(bool[]? only = null)
    {
        JudgedRows judged = Before(Threshold);
        (DistinctRows distinct, NeighborGraph graph, bool[] crowded, _) = Match(judged, only);
        var lister = new PairLister(distinct, graph, judged.Judge);
        return lister.List(crowded)
            .Concat(lister.ListCrowded(Sketched, judged, crowded, options.Exhaustive ? null : options.Recall, work))
            .Where(pair => !IsExcepted(pair));
    }

    private bool IsExcepted(Pair pair) =>
        Named.TryGetValue(pair.Row, out string? id) && Named.TryGetValue(pair.EarlierRow, out string? other)
        && Decisions.Exceptions!.Forbids(id, other);

    private JudgedRows Before(double threshold) => new(rows, Vectors, new CosineJudge(threshold), work);

    private DistinctRows Distinct(bool[]? only) => only is null
        ? _all ??= new(Sketched.Contents, _ => true, Named.ContainsKey)
        : new(Sketched.Contents, row => only[row], Named.ContainsKey);

    private Matches Match(JudgedRows judged, bool[]? only)
    {
        double threshold = judged.Judge.Radius;
        if (only is null && _matches?.Threshold <= threshold)
        {
            return _matches;
        }

        DistinctRows distinct = Distinct(only);
        (List<ulong> proposed, bool[] crowded) = new CandidateFinder(Sketched, rows.Layout?.Kind ?? RowKind.Text, options, work).Find(distinct.Rows, threshold);
        var graph = new NeighborGraph(rows.Count, judged.Confirm(proposed));
        var matches = new Matches(distinct, graph, crowded, threshold);
        return only is null ? _matches = matches : matches;
    }

    private sealed record Matches(DistinctRows Distinct, NeighborGraph Graph, bool[] Crowded, double Threshold);
}
