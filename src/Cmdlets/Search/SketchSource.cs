using SignFull.Core.Records;
using SignFull.Core.Search;

namespace SignFull.Cmdlets;

/// <summary>-Sketch with -Matrix.</summary>
internal sealed class SketchSource(SketchCollection stored) : NeighborSource
{
    // Reading an object's properties costs more than the rest of a result.
    private readonly KeyValuePair<string, object?>[]?[] _kept = new KeyValuePair<string, object?>[stored.Count][];

    public override SketchSet Sketches { get; } = stored.ToSet();

    public override string Id(int index) => stored.Ids[index];

    public override IReadOnlyList<KeyValuePair<string, object?>> Kept(int index) => _kept[index] ??= [.. stored.Kept(index)];

    public override ReadOptions Configure(ReadOptions queries) => stored.Configure(queries);

    public override void Check(Sketch query) => stored.CheckQuery(query);

    public override void Check(RowBatch queries) => stored.CheckQueries(queries);
}
