using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Matching;
using SignFull.Core.Matching.Decisions;
using SignFull.Core.Matching.Grouping;
using SignFull.Core.Projections;
using SignFull.Core.Records;
using SignFull.Core.Storage;
using SignFull.Core.Storage.Files;
using SignFull.Core.Storage.Matching;

namespace SignFull.Core.Tests.Storage;

/// <summary>A store of text rows in a folder of its own, driven as the cmdlets drive it.</summary>
internal sealed class TestStore : IDisposable
{
    public const double Threshold = 0.6;

    public static readonly Matrix Matrix = Matrix.Gaussian(256, 1, FeatureMap.Unfitted());

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("signfull-");
    private readonly Work _work = new() { Threads = 1 };

    public string Path => System.IO.Path.Combine(_folder.FullName, "test.signfull");

    public SketchStore Read() => StoreFile.Read(Path, _work);

    /// <summary>Everything that a store holds, as text.</summary>
    public static string[] Describe(SketchStore store) =>
    [
        Convert.ToHexString(store.Settings.ToBytes()) + store.Settings.Matrix.Fingerprint,
        .. Enumerable.Range(0, store.Records.Count).Select(index => $"{store.Records[index]} {string.Join('|', store.Records[index].Kept)} {Convert.ToHexString(store.Code(index))}"),
    ];

    /// <param name="rows">Each an id and a text.</param>
    /// <returns>Each row's keeper, similarity and error, and then the pairs with stored rows.</returns>
    public string[] Run(IEnumerable<string[]> rows, PairExceptions exceptions = null)
    {
        using var run = new StoreRun(Path, new StoreRequest { Matrix = Matrix, Threshold = Threshold }, _work);
        run.Open(StoreAccess.Write, TimeSpan.Zero);
        var table = new RowTable();
        table.Add(RowBatch.FromText(["Id", "Text"], rows, "Id"));
        run.Admit(table.Batches[0], _ => ["Text"]);
        var options = new DedupOptions { Threshold = Threshold, Exceptions = exceptions };
        var deduplicator = new StoreDeduplicator(run.Prepare(table.Batches), table, options, _work);
        Groups groups = deduplicator.Group();
        string[] output =
        [
            .. groups.Keeper.Select((keeper, row) => $"{(keeper < 0 ? groups.Outside[~keeper].Id : table.Id(keeper))} {groups.Similarity[row]} {groups.StandardError[row]}"),
            .. deduplicator.StoredPairs().Select(pair => pair.ToString()),
        ];
        run.Commit();
        return output;
    }

    public void Change(Func<SketchStore, SketchStore> change)
    {
        using var transaction = new StoreTransaction(Path, _work);
        transaction.Commit(change(transaction.BeginOnExisting(TimeSpan.Zero)));
    }

    public void Remove(IEnumerable<string> ids) => Change(store => store.Without(store.Records.Find(ids, _work).Values.Where(index => index >= 0).ToHashSet(), _work));

    public void Dispose() => _folder.Delete(recursive: true);
}
