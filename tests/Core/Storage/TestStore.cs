using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Matching;
using SignFull.Core.Matching.Decisions;
using SignFull.Core.Matching.Grouping;
using SignFull.Core.Projections;
using SignFull.Core.Records;
using SignFull.Core.Storage;
using SignFull.Core.Storage.Blocks;
using SignFull.Core.Storage.Files;
using SignFull.Core.Storage.Matching;
using SignFull.Core.Storage.Parts;

namespace SignFull.Core.Tests.Storage;

/// <summary>A store of text rows in a folder of its own, driven as the cmdlets drive it.</summary>
internal sealed class TestStore : IDisposable
{
    public const double Threshold = 0.6;

    public static readonly Matrix Matrix = Matrix.Gaussian(256, 1, FeatureMap.Unfitted());

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("signfull-");
    private readonly Work _work = new() { Threads = 1 };

    public string Path => System.IO.Path.Combine(_folder.FullName, "test.signfull");

    public T Read<T>(Func<SketchStore, T> read) => StoreReader.Read(Path, _work, read);

    public StoreTotals Totals() => Read(store => store.Records.Totals);

    /// <summary>Everything that the store holds, as text.</summary>
    public string[] Describe() => Read<string[]>(store =>
    [
        Convert.ToHexString(store.Parts.Read(new(PartKind.Settings))) + store.Settings.Matrix.Fingerprint,
        .. from index in store.Records.Indices()
           let record = store.Records[index]
           select $"{record.Id} {record.Run} {store.Records[store.Records.KeeperOf(index)].Id} {record.Link?.Judgement} "
               + $"{string.Join('|', record.Kept)} {Convert.ToHexString(store.Sketches[index].Span)}",
    ]);

    /// <summary>What Test-SketchStore would say is wrong, or null.</summary>
    public string FindFault()
    {
        using var reader = new StoreReader(Path, _work);
        return new StoreCheck(reader.Open(TimeSpan.Zero, checksAll: true), _work).FindFault();
    }

    /// <summary>
    /// Adds records with random sketches, which is quicker than sketching rows. Every tenth is a duplicate of an
    /// earlier one of them.
    /// </summary>
    public void Fill(int count, int seed = 1) => Change(store =>
    {
        var random = new Random(seed);
        int firstTen = (store.Records.Count + 9) / 10;
        for (int end = store.Records.Count + count, index = store.Records.Count; index < end; index++)
        {
            byte[] code = new byte[store.Settings.Sketcher.ByteCount];
            random.NextBytes(code);
            Link link = index % 10 == 9 && index / 10 >= firstTen
                ? new(random.Next(firstTen, index / 10) * 10, new(0.9, 0.01))
                : null;
            store.Set(index, new($"filled-{index}", 1, IsBlank: false, 0, [$"text-{index}."]) { Link = link }, code);
        }
    });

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
        StoreDeduplicator deduplicator = run.Match(table, options, keep: null, mayReplace: true);
        Groups groups = deduplicator.Group();
        string[] output =
        [
            .. groups.Keeper.Select((keeper, row) =>
                $"{(keeper < 0 ? groups.Outside[~keeper].Id : table.Id(keeper))} {groups.Similarity[row]} "
                + $"{groups.StandardError[row]}"),
            .. deduplicator.Pairs().Stored.Select(pair => pair.ToString()),
        ];
        run.Commit();
        return output;
    }

    public void Change(Action<SketchStore> change, TimeSpan timeout = default)
    {
        using var transaction = new StoreTransaction(Path, timeout, _work);
        SketchStore store = transaction.BeginOnExisting();
        change(store);
        transaction.Commit(store);
    }

    public void Remove(IEnumerable<string> ids) =>
        Change(store =>
            store.Remove(store.Records.Find(ids, _work).Values.Where(index => index >= 0).ToHashSet(), _work));

    public void Optimize()
    {
        using var transaction = new StoreTransaction(Path, TimeSpan.Zero, _work);
        transaction.Rebuild(transaction.BeginOnExisting(checksAll: true));
    }

    public void Dispose() => _folder.Delete(recursive: true);
}
