using SignFull.Core.Codings;
using SignFull.Core.Estimators;
using SignFull.Core.Records;
using SignFull.Core.Search;

namespace SignFull.Cmdlets;

/// <summary>-Sketch with -Matrix.</summary>
internal sealed class SketchSource(SketchCollection stored) : NeighborSource
{
    // Reading an object's properties costs more than the rest of a result.
    private readonly KeyValuePair<string, object?>[]?[] _kept = new KeyValuePair<string, object?>[stored.Count][];

    public override int Count => stored.Count;

    public override Sketcher Sketcher => stored.Sketcher;

    public override string Id(int index) => stored.Ids[index];

    public override IReadOnlyList<KeyValuePair<string, object?>> Kept(int index) => _kept[index] ??= [.. stored.Kept(index)];

    public override ReadOptions Configure(ReadOptions queries) => stored.Configure(queries);

    public override void Check(Sketch query) => stored.CheckQuery(query);

    public override void Check(RowBatch queries) => stored.CheckQueries(queries);

    public override INeighborIndex Open(string[] groupBy, Func<Coding?, Estimator> estimatorFor) =>
        GroupByKept(new SketchIndex(stored.ToSet(), estimatorFor), groupBy);
}
