using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Matching.Candidates;
using SignFull.Core.Matching.Decisions;
using SignFull.Core.Matching.Grouping;
using SignFull.Core.Projections;
using SignFull.Core.Records;
using SignFull.Core.Search.Bands;

namespace SignFull.Core.Matching;

/// <summary>Fits a model to a table in memory, unless it is given one, and proposes the pairs for its judge.</summary>
internal sealed class FieldSearch
{
    /// <summary>How many of each row's nearest are judged.</summary>
    public const int Partners = 24, JoinPartners = 12;

    private readonly DedupOptions _options;
    private readonly Work _work;
    private readonly IEnumerable<Pair>? _kept;
    private NeighborSample? _neighbors;

    public FieldSearch(MatchInput input, DedupOptions options, Work work)
    {
        (RowTable rows, int? firstQuery) = (input.Rows, input.FirstQuery);
        (Rows, _options, _work, FirstQuery) = (rows, options, work, firstQuery);
        bool usesBands = !options.Exhaustive && rows.Count > MatchModel.ScanRows;
        Task<BandSymbols>? symbols = usesBands ? BandSymbols.Prepare(RowKind.Text, rows.Count) : null;
        MatchModel draft = options.Model?.For(isJoin: firstQuery is not null)
            ?? ModelFitter.Draft(Sample(rows, work), rows.Count, options.Fields, work, input.Pairing, options.Weights);
        Sketched = new(input, Matrix.Gaussian(Matrix.DefaultProjectionCount, options.Seed, draft.Features),
            options.GroupBy, symbols?.GetAwaiter().GetResult(), work);
        Judged = new(
            rows, Sketched.Vectors, new FieldJudge(draft, options.MinimumProbability, MatchModel.ScanRadius), work);
        Model = options.Model is not null
            ? draft
            : ModelFitter.Finish(
                draft, (_neighbors = NeighborSample.Take(Sketched, firstQuery, work)).Neighborhoods(Judged), work);
        Judge = new(Model, options.MinimumProbability, usesBands ? Model.Radius : MatchModel.ScanRadius);
        Judged = Judged.Before(Judge);
        Contents = FindContents();
    }

    /// <summary>A search whose pairs were proposed and judged in partitions.</summary>
    /// <param name="sketched">Its contents are equal for sure repeats alone.</param>
    /// <param name="kept">What the judge kept of them, each pair once.</param>
    public FieldSearch(
        RowTable rows, SketchedRows sketched, FieldJudge judge, IEnumerable<Pair> kept, DedupOptions options, Work work)
    {
        (Rows, Sketched, Judge, _kept, _options, _work) = (rows, sketched, judge, kept, options, work);
        (Model, Judged, Contents) = (judge.Model, new(rows, sketched.Vectors, judge, work), sketched.Contents);
    }

    public RowTable Rows { get; }

    public int? FirstQuery { get; }

    public MatchModel Model { get; }

    public FieldJudge Judge { get; }

    public SketchedRows Sketched { get; }

    public JudgedRows Judged { get; }

    /// <summary>Equal for rows that are sure repeats, in one input; 0 for a blank row.</summary>
    public UInt128[] Contents { get; }

    /// <summary>Taken when first asked for.</summary>
    public NeighborSample Neighbors => _neighbors ??= NeighborSample.Take(Sketched, FirstQuery, _work);

    public static FeatureFitter Sample(RowTable rows, Work work, FitOptions? options = null)
    {
        var fitter = new FeatureFitter(options ?? new(), work);
        fitter.Add(rows);
        return fitter;
    }

    /// <summary>The pairs worth judging among some rows, each once and in order.</summary>
    /// <param name="rows">Rising, and none of them blank.</param>
    public List<ulong> Propose(int[] rows)
    {
        var finder = new CandidateFinder(Sketched, RowKind.Text, _options, _work)
        {
            Partners = FirstQuery is null ? Partners : Math.Clamp(_options.Top, JoinPartners, CandidateLists.Capacity),
            FirstQuery = FirstQuery,
        };
        List<ulong> pairs = finder.Find(rows, Judge.Radius).Pairs;
        pairs.AddRange(SharedKeys.Propose(Model, Rows, rows, Sketched.GroupKeys, _work).Where(finder.MayPair));
        pairs.SortDistinct();
        return pairs;
    }

    /// <summary>Judges the rows that stand for their repeats, and the answered pairs whatever they look like.</summary>
    public Verdicts Decide(DistinctRows distinct, IReadOnlyList<Answer> answers)
    {
        HashSet<ulong> answered = [.. answers.Select(answer => answer.Key)];
        IEnumerable<Pair> pairs = (_kept ?? Judged.Confirm(Propose(distinct.Rows)).SelectMany(some => some))
            .Where(pair => !answered.Contains(Pair.Key(pair.Row, pair.EarlierRow)))
            .Concat(answered.Select(Judged.PairOf));
        return new Verdicts(pairs, Rows.Count, Model, _work).Apply(answers);
    }

    // A vector does not say which column holds what, or whether a row says enough for its repeats to be sure.
    private UInt128[] FindContents()
    {
        UInt128[] contents = LargeArray.Allocate<UInt128>(Rows.Count);
        Sketched.Contents.CopyTo(contents, 0);
        int[] repeated = [.. Sketched.Alike.Repeated().SelectMany(Sketched.Alike.Members)];
        _work.For(repeated.Length, i =>
        {
            (RowBatch batch, int at) = Rows[repeated[i]];
            ulong content = Model.ContentOf(Model.Read(batch, at));
            contents[repeated[i]] += (UInt128)(content != 0 ? content : Mix.Scramble((ulong)repeated[i] + 1)) << 64;
        }, "Finding repeats");
        return contents;
    }
}
