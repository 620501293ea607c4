using System.Management.Automation;
using SignFull.Core.Codings;
using SignFull.Core.Estimators;
using SignFull.Core.Features;
using SignFull.Core.Records;
using SignFull.Core.Search;

namespace SignFull.Cmdlets;

[Cmdlet(VerbsDiagnostic.Measure, "SignFullSimilarity")]
[OutputType(typeof(Match))]
public sealed class MeasureSignFullSimilarityCommand : RowCmdlet
{
    private SketchCollection _stored = null!;
    private SketchSet _set = null!;
    private QuerySketches _querySketches = null!;
    private (Coding? QueryCoding, SketchSearch Search, MatchBuilder Matches)? _current;
    private QueryRuns _runs = null!;

    [Parameter(Mandatory = true)]
    [MatrixArgument]
    public ProjectionMatrix Matrix { get; set; } = null!;

    [Parameter(Mandatory = true)]
    [AllowEmptyCollection]
    public PSObject[] Sketch { get; set; } = [];

    [Parameter]
    [ValidateSet("Auto", "Collision", "SignSign", "Linear", "Normalized", "Mismatch", "MismatchNormalized", "Combined", "Mle")]
    public string Estimator { get; set; } = nameof(EstimatorKind.Auto);

    [Parameter]
    public SwitchParameter Biased { get; set; }

    [Parameter]
    public double? Threshold { get; set; }

    [Parameter]
    public double Confidence { get; set; } = MatchBuilder.DefaultConfidence;

    private protected override void BeginRows()
    {
        Check.Cosine(nameof(Threshold), Threshold ?? 0);
        Check.Probability(nameof(Confidence), Confidence);
        _stored = SketchCollection.Bind(Sketch, Matrix.Core, Work);
        _set = _stored.ToSet();
        _querySketches = new QuerySketches(_stored.CheckQuery, OnSketches);
        _runs = new QueryRuns(_stored.Count);
    }

    private protected override ReadOptions Configure(ReadOptions options) => _stored.Configure(options);

    private protected override bool TakeObject(PSObject item) => _querySketches.TryAdd(item);

    private protected override void OnRows(RowBatch batch)
    {
        _stored.CheckQueries(batch);
        VectorBatch vectors = Matrix.Core.Features.Apply(batch);
        Compare(null, batch.Count, (search, start, count) => search.Search(vectors, start, count, Work), batch.Id, batch.IsOneOfSeveralFiles ? batch.File : null);
    }

    private protected override void EndRows() => _querySketches.Flush();

    private void OnSketches(Coding coding, List<Sketch> queries) =>
        Compare(coding, queries.Count, (search, start, count) => search.Search(queries.Slice(start, count).ConvertAll(query => query.Bytes), Work), i => queries[i].Id, null);

    /// <summary>Writes the pairs in the order of the queries, and for each query in the order of -Sketch.</summary>
    private void Compare(Coding? queryCoding, int queries, Func<SketchSearch, int, int, Hit[][]> run, Func<int, string> queryId, string? file)
    {
        if (_stored.Count == 0)
        {
            return;
        }

        (SketchSearch search, MatchBuilder matches) = For(queryCoding);
        foreach ((int query, Hit[] hits) in _runs.Search(queries, (start, count) => run(search, start, count)))
        {
            Work.Progress("Comparing", query, queries);
            string id = queryId(query);
            hits.AsSpan().Sort(static (a, b) => a.Index - b.Index);
            foreach (Hit hit in hits)
            {
                Write(matches.Create(id, _stored.Ids[hit.Index], hit.RawEstimate), file);
            }
        }
    }

    private (SketchSearch, MatchBuilder) For(Coding? queryCoding)
    {
        if (_current is not { } current || current.QueryCoding != queryCoding)
        {
            var estimator = Core.Estimators.Estimator.Create(_stored.Sketcher, queryCoding, Choices.Estimator(Estimator), Biased);
            _current = current = (queryCoding, new SketchSearch(_set, estimator, new SearchOptions { Threshold = Threshold }), new MatchBuilder(estimator, Confidence));
        }

        return (current.Search, current.Matches);
    }

    private void Write(Match match, string? file)
    {
        var item = new PSObject(match);
        if (file is not null)
        {
            item.Properties.Add(new PSNoteProperty(RowObjects.SourceFile, file), preValidated: true);
        }

        WriteObject(item);
    }
}
