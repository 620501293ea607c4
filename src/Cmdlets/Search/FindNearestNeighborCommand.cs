using System.Management.Automation;
using SignFull.Core.Codings;
using SignFull.Core.Estimators;
using SignFull.Core.Features;
using SignFull.Core.Records;
using SignFull.Core.Search;
using SignFull.Core.Storage;

namespace SignFull.Cmdlets;

[Cmdlet(VerbsCommon.Find, "NearestNeighbor")]
[OutputType(typeof(Neighbor), typeof(JoinedNeighbor))]
public sealed partial class FindNearestNeighborCommand : RowCmdlet
{
    private const int DefaultTop = 10;

    private readonly List<(Coding? Coding, Core.Estimators.Estimator Estimator)> _estimators = [];
    private string[] _groupBy = [];
    private NeighborSource _source = null!;
    private NeighborWriter _writer = null!;
    private NeighborSearch? _search;
    private SelfFinder? _selves;
    private QuerySketches _querySketches = null!;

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

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string[] GroupBy { get; set; } = [];

    [Parameter]
    public SwitchParameter ExcludeSelf { get; set; }

    private protected override IEnumerable<string> SingledOut => KeysOf(Weight);

    private protected override void BeginRows()
    {
        Check.Probability(nameof(Confidence), Confidence);
        var options = new SearchOptions
        {
            Top = Threshold is null || IsBound(nameof(Top)) ? Top : null,
            Threshold = Threshold is { } threshold ? Check.Cosine(nameof(Threshold), threshold) : null,
            Recall = Recall is null or 1 ? Recall : Check.Probability(nameof(Recall), Recall.Value),
        };

        // With no queries the call is about to fail, and should not read a large source first.
        if (HasInput)
        {
            _groupBy = StoreSettings.InOrder(GroupBy);
            _source = OpenSource();
            _search = _source.Count == 0 ? null : new(_source.Open(_groupBy, EstimatorFor), options);
            _selves = ExcludeSelf ? _source.FindSelves() : null;
            _writer = new NeighborWriter(WriteObject, Work);
            _querySketches = new QuerySketches(_source.Check, OnSketches);
        }
    }

    private protected override ReadOptions Configure(ReadOptions options) =>
        _source.Configure(options) with { KeyColumns = GroupBy };

    private protected override bool TakeObject(PSObject item) => _querySketches.TryAdd(item);

    private protected override void OnRows(RowBatch batch)
    {
        _source.Check(batch);
        if (_search is null)
        {
            return;
        }

        var matches = new MatchBuilder(EstimatorFor(null), Confidence);
        VectorBatch vectors = _source.Sketcher.Matrix.Features.Apply(batch);
        Write(
            Queries.Of(vectors, GroupKey.OfAll([batch], _groupBy)),
            _selves is null ? null : row => _selves.Of(batch, row),
            (row, hit, rank) => _source.Describe(batch, row, hit, rank, matches),
            batch.IsOneOfSeveralFiles ? batch.File : null);
    }

    private protected override void EndRows() => _querySketches.Flush();

    private void OnSketches(Coding coding, List<Sketch> queries)
    {
        if (GroupBy.Length > 0)
        {
            throw Conflict(
                "-GroupBy needs the queries as rows, and these are sketches. Give the rows that they were made from.");
        }

        if (_search is null)
        {
            return;
        }

        var matches = new MatchBuilder(EstimatorFor(coding), Confidence);
        Write(
            Queries.Of([.. queries.Select(query => query.Bytes)], coding),
            _selves is null ? null : query => _selves.Of(queries[query].Id),
            (query, hit, rank) => _source.Describe(queries[query].Id, hit, rank, matches),
            queryFile: null);
    }

    private Core.Estimators.Estimator EstimatorFor(Coding? queryCoding)
    {
        if (!_estimators.Exists(made => made.Coding == queryCoding))
        {
            EstimatorKind kind = Choices.Estimator(Estimator);
            var estimator = Core.Estimators.Estimator.Create(_source.Sketcher, queryCoding, kind, Biased);
            _estimators.Add((queryCoding, estimator));
        }

        return _estimators.Find(made => made.Coding == queryCoding).Estimator;
    }

    private void Write(
        Queries queries, Func<int, int[]>? selves, Func<int, Hit, int, Neighbor> describe, string? queryFile)
    {
        foreach ((int query, Hit[] hits) in _search!.Search(queries, Work, selves))
        {
            Work.Progress("Searching", query, queries.Count);
            for (int i = 0; i < hits.Length; i++)
            {
                _writer.Write(describe(query, hits[i], i + 1), _source.Kept(hits[i].Index), queryFile);
            }
        }
    }
}
