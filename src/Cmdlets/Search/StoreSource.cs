using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Estimators;
using SignFull.Core.Records;
using SignFull.Core.Search;
using SignFull.Core.Storage;
using SignFull.Core.Storage.Files;
using SignFull.Core.Storage.Matching;

namespace SignFull.Cmdlets;

/// <summary>-Store: one whole commit, held in memory.</summary>
internal sealed class StoreSource : NeighborSource
{
    private readonly string _path;
    private readonly SketchStore _store;
    private readonly SketchSet _sketches;
    private SketchOrigin? _accepted;

    /// <param name="request">The settings that the call spells out, which must be the store's.</param>
    public StoreSource(string path, StoreRequest request, Work work)
    {
        using var reader = new StoreReader(path, work);
        (_path, _store) = (path, reader.Open(Patience.Usual));
        request.Check(_store.Settings, path, "this call", "Leave that parameter out: the store has its own settings.");
        _sketches = StoreScan.All(_store, work);
        _store.Records.FetchAll(work);
    }

    public override int Count => _store.Records.Count;

    public override Sketcher Sketcher => Settings.Sketcher;

    private StoreSettings Settings => _store.Settings;

    public override string Id(int index) => _store.Records[index].Id;

    public override IReadOnlyList<KeyValuePair<string, object?>> Kept(int index) =>
        Settings.KeptColumns.Count == 0 ? [] : [.. Settings.KeptColumns.Zip<string, object?, KeyValuePair<string, object?>>(_store.Records[index].Kept, KeyValuePair.Create)];

    public override ReadOptions Configure(ReadOptions queries) =>
        Settings.Configure(queries) with { UsualId = Settings.IdColumn };

    public override void Check(Sketch query)
    {
        if (!ReferenceEquals(query.Origin, _accepted) && Difference(query.Origin) is { } difference)
        {
            throw new SignFullException(ErrorId.SketchMismatch, Fault.Argument,
                $"Sketch '{query.Id}' differs from the store '{_path}' in {difference}. Give the queries as rows, or sketch them with the store's matrix and columns.")
            { Target = query.Id };
        }

        _accepted = query.Origin;
    }

    public override INeighborIndex Open(string[] groupBy, Func<Coding?, Estimator> estimatorFor)
    {
        var all = new SketchIndex(_sketches, estimatorFor);
        bool hasKeys = groupBy.Length > 0 && groupBy.SequenceEqual(Settings.GroupBy, StringComparer.OrdinalIgnoreCase);
        return hasKeys
            ? new GroupedIndex(_store.Records.GroupKeys(0, Count), all.Subset)
            : GroupByKept(all, groupBy);
    }

    /// <summary>A matrix that knows its columns has lined them up; otherwise the sketch's must be the store's.</summary>
    private string? Difference(SketchOrigin origin) =>
        origin.Difference(Settings.Matrix) ?? (Settings.Matrix.Features.Layout?.Columns is null ? origin.Layout.Difference(SketchLayout.Of(Settings.Layout)) : null);
}
