using System.Runtime.InteropServices;
using SignFull.Core.Common;
using SignFull.Core.Matching;
using SignFull.Core.Matching.Grouping;
using SignFull.Core.Records;
using static System.FormattableString;

namespace SignFull.Core.Evaluation;

/// <summary>Scores groups by pairs: two rows in one group are a pair found, and it is right if they are the same entity.</summary>
internal sealed class GroupingScorer
{
    private const int Unlabelled = -1;

    private static readonly double[] Probabilities =
        [0.05, 0.1, 0.2, 0.3, 0.4, FieldJudge.DefaultProbability, 0.6, 0.7, 0.8, 0.9, 0.95];

    private readonly int[] _entities;

    /// <summary>Labels are compared exactly. A row with none is grouped like any other, but its pairs are not counted.</summary>
    public GroupingScorer(RowTable rows, string truthColumn, Work work)
    {
        Dictionary<string, int> numbers = new(StringComparer.Ordinal);
        List<int> entities = new(rows.Count);
        foreach (RowBatch batch in rows.Batches)
        {
            int column = batch.IndexOfColumn(truthColumn);
            for (int row = 0; row < batch.Count; row++)
            {
                string label = column < 0 ? "" : batch.ValueText(row, column).Trim();
                entities.Add(label.Length == 0 ? Unlabelled : numbers.TryAdd(label, numbers.Count) ? numbers.Count - 1 : numbers[label]);
            }
        }

        _entities = [.. entities];
        EntityCount = numbers.Count;
        TruePairCount = PairsThatShare(row => _entities[row]);
        if (_entities.Count(entity => entity == Unlabelled) is > 0 and int unlabelled)
        {
            work.Warn(Invariant($"'{truthColumn}' is empty in {unlabelled:N0} of {rows.Count:N0} rows. Pairs with those rows are left out of the scores."));
        }

        if (TruePairCount == 0)
        {
            work.Warn($"No two rows have the same '{truthColumn}', so there is nothing to recall. -TruthProperty names a column that is equal for true duplicates.");
        }
    }

    public int EntityCount { get; }

    public long TruePairCount { get; }

    /// <summary>The thresholds to try when none, or only one, is asked for. In a large input the two lowest would take most of the time.</summary>
    public static double[] Sweep(RowKind kind, int rows)
    {
        double[] all = kind == RowKind.Text
            ? [0.3, 0.35, 0.4, 0.45, 0.5, 0.55, 0.6, 0.65, 0.7, 0.75, 0.8, 0.85, 0.9, 0.95]
            : [0.6, 0.65, 0.7, 0.75, 0.8, 0.85, 0.9, 0.92, 0.94, 0.96, 0.98, 0.99];
        return rows <= 10_000 ? all : all[2..];
    }

    /// <summary>
    /// The one with the highest F1. On a tie the later, and so stricter, setting is the safer advice.
    /// </summary>
    public static GroupingResult? Best(IEnumerable<GroupingResult> results) =>
        results.Reverse().Where(result => result.Pairs.F1 > 0).MaxBy(result => result.Pairs.F1);

    /// <summary>
    /// By cosine: one result a threshold, rising, since the deduplicator then looks for neighbours only once.
    /// </summary>
    public GroupingResult[] Score(Deduplicator deduplicator, IEnumerable<double> thresholds) =>
    [
        .. from threshold in thresholds.Distinct().Order()
           let result = Score(deduplicator.Group(threshold).Keeper, threshold)
           select result with { IsDefault = threshold == deduplicator.Threshold },
    ];

    /// <summary>By fields: one result for each of a range of probabilities, from the same verdicts.</summary>
    /// <param name="threshold">The one that the run would tell.</param>
    public GroupingResult[] Score(FieldRun run, double threshold, Work work) => Array.ConvertAll(Probabilities, least =>
    {
        float cut = (float)Bits.FromProbability(least);
        var linkage = new Linkage(run.Verdicts.Pairs, _entities.Length, cut, run.Verdicts.Answers, work);
        int RootOf(int row) => linkage.RootOf(run.Distinct.StandIn(row));
        int[] roots = [.. Enumerable.Range(0, _entities.Length).Select(RootOf)];
        return Score(roots, threshold) with
        {
            MinimumProbability = least,
            IsDefault = least == FieldJudge.DefaultProbability,
        };
    });

    /// <param name="keeper">For each row, one row that stands for its group.</param>
    private GroupingResult Score(int[] keeper, double threshold)
    {
        long right = PairsThatShare(row => ((long)keeper[row] * EntityCount) + _entities[row]);
        var pairs = new PairCounts(PairsThatShare(row => keeper[row]), right, TruePairCount);
        return new(threshold, pairs, keeper.Where((other, row) => other != row).Count());
    }

    private long PairsThatShare(Func<int, long> key)
    {
        Dictionary<long, int> seen = [];
        long pairs = 0;
        for (int row = 0; row < _entities.Length; row++)
        {
            pairs += _entities[row] == Unlabelled ? 0 : CollectionsMarshal.GetValueRefOrAddDefault(seen, key(row), out _)++;
        }

        return pairs;
    }
}
