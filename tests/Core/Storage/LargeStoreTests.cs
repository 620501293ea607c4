using System.Text;
using System.Text.RegularExpressions;
using SignFull.Core.Common;
using SignFull.Core.Estimators;
using SignFull.Core.Records;
using SignFull.Core.Search;
using SignFull.Core.Storage;
using SignFull.Core.Storage.Files;
using SignFull.Core.Storage.Matching;

namespace SignFull.Core.Tests.Storage;

/// <summary>A store of more than one segment, too large to be checked whole on opening.</summary>
public sealed partial class LargeStoreTests : IDisposable
{
    private const int Rows = 70_000;
    private const string Fox = "the quick brown fox jumps over the lazy dog";

    private readonly TestStore _store = new();

    public LargeStoreTests()
    {
        _store.Run([["fox", Fox]]);
        _store.Fill(Rows - 1);
    }

    public void Dispose() => _store.Dispose();

    [Fact]
    public void OneRecordIsFetchedAddedAndRemovedWithoutReadingOtherBlocks()
    {
        using (var database = Database.Open(_store.Path))
        {
            database.Execute("UPDATE parts SET bytes = zeroblob(length(bytes)) WHERE key >> 32 IN (7, "
                + "8) AND key & 255 BETWEEN 1 AND 60");
        }

        _store.Change(store => store.Set(store.Records.Count, new("new", 2, IsBlank: false, 0, []), new byte[32]));
        _store.Remove(["filled-65001"]);
        Dictionary<string, int> found =
            _store.Read(store => store.Records.Find(["fox", "filled-65001", "filled-65002", "new"], new Work()));
        Assert.Equal([0, -1, 65002, Rows], found.Values);

        Assert.Equal(ErrorId.StoreDamaged, Assert.Throws<SignFullException>(() => _store.Remove(["filled-2000"])).Id);
        Assert.Equal(ErrorId.StoreDamaged, Assert.Throws<SignFullException>(() => _store.Run([["cub", Fox]])).Id);
        Assert.Equal(ErrorId.StoreDamaged, Assert.Throws<SignFullException>(_store.FindFault).Id);
    }

    [Fact]
    public void RemovedRecordsLeaveNothingInTheFileAndNoDuplicateWithoutAKeeper()
    {
        var random = new Random(3);
        var removed = new HashSet<string>();
        for (int round = 0; round < 4; round++)
        {
            // The first records of a block are the ones that would lie in a tree page.
            int[] indices = [.. Enumerable.Range(0, 60).Select(_ => (random.Next(68) * 1024) + random.Next(1, 12))];
            _store.Remove(indices.Select(index => $"filled-{index}"));
            removed.UnionWith(indices.Select(index => $"{index}"));
            _store.Fill(2000, seed: round);
        }

        string[] traces = [.. Trace().Matches(Encoding.Latin1.GetString(File.ReadAllBytes(_store.Path)))
            .Select(match => match.Groups[1].Value)];
        Assert.True(traces.Length > Rows);
        Assert.Empty(traces.Intersect(removed));
        Assert.Null(_store.FindFault());
    }

    [Fact]
    public void ClosingGapsChangesNoRecordAndGivesTheSpaceBack()
    {
        _store.Remove(Enumerable.Range(0, 1500).Select(step => $"filled-{1 + (step * 41)}"));
        (string[] before, long length) = (_store.Describe(), StoreFile.Length(_store.Path));
        _store.Optimize();
        Assert.Equal(before, _store.Describe());
        Assert.Equal(Rows - 1500, _store.Totals().Slots);
        Assert.True(StoreFile.Length(_store.Path) < length - (1500 * 32));
        Assert.Null(_store.FindFault());
    }

    [Fact]
    public void AScanInStretchesFindsWhatOneScanFinds()
    {
        var queries =
            Queries.Of(TestStore.Matrix.Features.Apply(RowBatch.FromText(["Text"], [[Fox], ["an owl"], [""]])));
        Hit[][] Search(int stretchBytes) => _store.Read(store =>
        {
            var estimator = Estimator.Create(store.Settings.Sketcher, null, EstimatorKind.Auto);
            var scan = new StoreScan(store, Rows - 700, (_, standing) => standing == Standing.Keeper, estimator)
            {
                StretchBytes = stretchBytes,
            };
            return scan.Search(queries, new SearchOptions { Top = 200 }, new Work());
        });

        Hit[][] whole = Search(StoreScan.UsualStretchBytes);
        Assert.Equal([200, 200, 0], whole.Select(hits => hits.Length));
        Assert.DoesNotContain(whole[1], hit => (hit.Index > 9 && hit.Index % 10 == 9) || hit.Index >= Rows - 700);
        Assert.Equal(whole, Search(10 * 1024 * 32));
    }

    [GeneratedRegex(@"text-(\d+)\.")]
    private static partial Regex Trace();
}
