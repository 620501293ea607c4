using SignFull.Core.Common;
using SignFull.Core.Matching.Candidates;
using SignFull.Core.Matching.Columns;
using SignFull.Core.Matching.Decisions;
using SignFull.Core.Projections;
using SignFull.Core.Records;
using SignFull.Core.Search.Bands;

namespace SignFull.Core.Matching.Joining;

/// <summary>Finds the reference rows that each row of the first input matches.</summary>
internal sealed class Joiner
{
    public const int MaxTop = CandidateLists.Capacity;

    // With more than this many links between two sets of repeats, each row is linked to one of the others.
    private const int MaxRepeatLinks = 4096;

    private readonly DistinctRows _distinct;
    private readonly Pair[] _matches;
    private readonly Pair[] _fallbacks = [];
    private readonly int _firstQuery;
    private readonly Work _work;

    /// <summary>By fields.</summary>
    public Joiner(FieldRun run, Work work)
    {
        (_distinct, _work, FieldJudge judge, Verdicts verdicts) = (run.Distinct, work, run.Search.Judge, run.Verdicts);
        (_firstQuery, Columns) = (run.Input.FirstQuery!.Value, ColumnUse.Of(run.Search.Model, run.Input.Pairing));
        _matches = Array.FindAll(verdicts.Pairs, pair => judge.Accepts(pair.Judgement));

        // A better partner counts against a pair. Where another row takes that partner, it should count less.
        _fallbacks = [.. verdicts.Pairs.Select(Relieved).Where(IsAcceptedOnlyNow)];
        bool IsAcceptedOnlyNow(Pair relieved, int at) =>
            judge.Accepts(relieved.Judgement) && !judge.Accepts(verdicts.Pairs[at].Judgement);
        Pair Relieved(Pair pair, int at)
        {
            double alone =
                Bits.ToProbability(pair.LogOdds + verdicts.Judged[at].LogOdds - verdicts.Untaught[at].LogOdds);
            return pair with { LogOdds = (float)Bits.FromProbability((alone + Bits.ToProbability(pair.LogOdds)) / 2) };
        }
    }

    /// <summary>By cosine.</summary>
    public Joiner(MatchInput input, DedupOptions options, Work work)
    {
        (_firstQuery, Columns) = (input.FirstQuery!.Value, ColumnUse.Of(input.Rows.Layout!, input.Pairing));
        options = input.Pairing is null ? options : options with { Fields = options.Fields.Over(input.Pairing) };
        Matrix matrix = CosineMatrix.Fit(input.Rows, options, work);
        List<Answer> answers = DecisionBinder.Bind(input, options.Decisions, options.Exceptions, work);
        bool usesBands = !options.Exhaustive && input.Rows.Count > options.AlwaysScanRows;
        BandSymbols? symbols = usesBands ? new(input.Rows.Layout!.Kind, input.Rows.Count) : null;
        var sketched = new SketchedRows(input, matrix, options.GroupBy, symbols, work);
        HashSet<int> named = [.. answers.SelectMany(answer => new[] { answer.Row, answer.EarlierRow })];
        (_distinct, _work) = (new(sketched.Contents, _ => true, named.Contains), work);
        Threshold = options.Threshold ?? (input.Rows.Layout!.Kind == RowKind.Vector
            ? DedupOptions.DefaultVectorThreshold
            : NeighborSample.Take(sketched, input.FirstQuery, work).ChooseThreshold(input.Rows.Count));

        var rows = new JudgedRows(input.Rows, sketched.Vectors, new CosineJudge(Threshold.Value), work);
        var finder = new CandidateFinder(sketched, input.Rows.Layout!.Kind, options, work)
        {
            FirstQuery = input.FirstQuery,
        };
        List<ulong> proposed = finder.Find(_distinct.Rows, Threshold.Value).Pairs;
        proposed.RemoveAll(answers.Select(answer => answer.Key).ToHashSet().Contains);
        IEnumerable<Pair> answered = answers.Where(answer => answer.IsSame)
            .Select(answer => rows.PairOf(answer.Key) with { LogOdds = FieldJudge.Answered });
        _matches = [.. rows.Confirm(proposed).SelectMany(pairs => pairs), .. answered];
    }

    /// <summary>Null where rows are matched by fields.</summary>
    public double? Threshold { get; }

    public IReadOnlyList<ColumnUse> Columns { get; }

    /// <summary>
    /// Each row's best matches, best first, in the order of the rows. Rows are numbered within their own input.
    /// </summary>
    public List<Pair> Best(int top) =>
    [
        .. from pairs in _matches.GroupBy(pair => pair.Row)
           let best = pairs.OrderByDescending(Rank).ThenBy(pair => pair.EarlierRow)
               .SelectMany(pair => _distinct.Members(pair.EarlierRow).Select(other => pair with { EarlierRow = other }))
               .Take(top).ToArray()
           from row in _distinct.Members(pairs.Key)
           orderby row
           from pair in best
           select pair with { Row = row - _firstQuery },
    ];

    /// <summary>At most one match for each row of either input, in the order of the rows.</summary>
    public List<Pair> OneToOne()
    {
        Pair[] links = [.. _matches.Concat(_fallbacks).SelectMany(Expand).OrderBy(pair => (pair.Row, pair.EarlierRow))];
        var chosen = Assignment.Choose(Array.ConvertAll(links, pair => (pair.Row, pair.EarlierRow, Worth(pair))), _work);
        return [.. chosen.Select(link => links[link] with { Row = links[link].Row - _firstQuery })];
    }

    private static (float, double) Rank(Pair pair) => (float.IsNaN(pair.LogOdds) ? 0 : pair.LogOdds, pair.Similarity);

    // An answer outweighs any number of guesses, and the odds decide between pairs that are both all but sure.
    private static double Worth(Pair pair) => pair.LogOdds switch
    {
        FieldJudge.Answered => 1e6,
        float.NaN => Math.Max(pair.Similarity, 1e-6),
        _ => Bits.ToProbability(pair.LogOdds) + (1e-4 * pair.LogOdds),
    };

    private IEnumerable<Pair> Expand(Pair pair)
    {
        (int[] rows, int[] others) = ([.. _distinct.Members(pair.Row)], [.. _distinct.Members(pair.EarlierRow)]);
        return (long)rows.Length * others.Length <= MaxRepeatLinks
            ? from row in rows from other in others select pair with { Row = row, EarlierRow = other }
            : rows.Zip(others, (row, other) => pair with { Row = row, EarlierRow = other });
    }
}
