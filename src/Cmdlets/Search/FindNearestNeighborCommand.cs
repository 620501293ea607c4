using System.Management.Automation;
using SignFull.Core.Codings;
using SignFull.Core.Estimators;
using SignFull.Core.Features;
using SignFull.Core.Records;
using SignFull.Core.Search;

namespace SignFull.Cmdlets;

[Cmdlet(VerbsCommon.Find, "NearestNeighbor")]
[OutputType(typeof(Neighbor), typeof(JoinedNeighbor))]
public sealed partial class FindNearestNeighborCommand : RowCmdlet
{
    private const int DefaultTop = 10;

    private SearchOptions _options = null!;
    private NeighborSource _source = null!;
    private NeighborWriter _writer = null!;
    private QueryRuns _runs = null!;
    private QuerySketches _querySketches = null!;
    private (NeighborSource.RowSearch Search, MatchBuilder Matches)? _forRows;
    private (Coding Coding, SketchSearch Search, MatchBuilder Matches)? _forSketches;

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int Top { get; set; } = DefaultTop;

    [Parameter]
    public double? Threshold { get; set; }

    [Parameter]
    public double? Recall { get; set; }

    [Parameter]
    [ValidateSet("Auto", "Collision", "SignSign", "Linear", "Normalized", "Mismatch", "MismatchNormalized", "Combined", "Mle")]
    public string Estimator { get; set; } = nameof(EstimatorKind.Auto);

    [Parameter]
    public SwitchParameter Biased { get; set; }

    [Parameter]
    public double Confidence { get; set; } = MatchBuilder.DefaultConfidence;

    private protected override void BeginRows()
    {
        Check.Probability(nameof(Confidence), Confidence);
        _options = new SearchOptions
        {
            Top = Threshold is null || IsBound(nameof(Top)) ? Top : null,
            Threshold = Threshold is { } threshold ? Check.Cosine(nameof(Threshold), threshold) : null,
            Recall = Recall is null or 1 ? Recall : Check.Probability(nameof(Recall), Recall.Value),
        };

        // With no queries the call is about to fail, and should not read a large source first.
        if (HasInput)
        {
            _source = OpenSource();
            _writer = new NeighborWriter(WriteObject, Work);
            _runs = new QueryRuns(Math.Min(_options.Top ?? int.MaxValue, _source.Sketches.Count));
            _querySketches = new QuerySketches(_source.Check, OnSketches);
        }
    }

    private protected override ReadOptions Configure(ReadOptions options) => _source.Configure(options);

    private protected override bool TakeObject(PSObject item) => _querySketches.TryAdd(item);

    private protected override void OnRows(RowBatch batch)
    {
        _source.Check(batch);
        if (_source.Sketches.Count == 0)
        {
            return;
        }

        if (_forRows is null)
        {
            Core.Estimators.Estimator estimator = CreateEstimator(queryCoding: null);
            _forRows = (_source.ForRows(estimator, _options), new MatchBuilder(estimator, Confidence));
        }

        (NeighborSource.RowSearch search, MatchBuilder matches) = _forRows.Value;
        VectorBatch vectors = _source.Sketches.Sketcher.Matrix.Features.Apply(batch);
        Write(batch.Count, (start, count) => search(vectors, start, count, Work),
            (row, hit, rank) => _source.Describe(batch, row, hit, rank, matches), batch.IsOneOfSeveralFiles ? batch.File : null);
    }

    private protected override void EndRows() => _querySketches.Flush();

    private void OnSketches(Coding coding, List<Sketch> queries)
    {
        if (_source.Sketches.Count == 0)
        {
            return;
        }

        if (_forSketches?.Coding != coding)
        {
            Core.Estimators.Estimator estimator = CreateEstimator(coding);
            _forSketches = (coding, new SketchSearch(_source.Sketches, estimator, _options), new MatchBuilder(estimator, Confidence));
        }

        (_, SketchSearch search, MatchBuilder matches) = _forSketches!.Value;
        Write(queries.Count, (start, count) => search.Search(queries.Slice(start, count).ConvertAll(query => query.Bytes), Work),
            (query, hit, rank) => _source.Describe(queries[query].Id, hit, rank, matches), queryFile: null);
    }

    private Core.Estimators.Estimator CreateEstimator(Coding? queryCoding) =>
        Core.Estimators.Estimator.Create(_source.Sketches.Sketcher, queryCoding, Choices.Estimator(Estimator), Biased);

    private void Write(int queries, Func<int, int, Hit[][]> search, Func<int, Hit, int, Neighbor> describe, string? queryFile)
    {
        foreach ((int query, Hit[] hits) in _runs.Search(queries, search))
        {
            Work.Progress("Searching", query, queries);
            for (int i = 0; i < hits.Length; i++)
            {
                _writer.Write(describe(query, hits[i], i + 1), _source.Kept(hits[i].Index), queryFile);
            }
        }
    }
}
