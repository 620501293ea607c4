using System.Text;
using CsCheck;
using SignFull.Core.Common;
using SignFull.Core.Storage;
using SignFull.Core.Storage.Files;

namespace SignFull.Core.Tests.Storage;

public sealed class StoreFileTests : IDisposable
{
    private readonly TestStore _store = new();

    public StoreFileTests()
    {
        var random = new Random(1);
        _store.Run(Enumerable.Range(0, 1100).Select(id => new[] { $"{id}", random.GetString("abcdefghijklmnopqrstuvwxyz", 12) }));
    }

    public void Dispose() => _store.Dispose();

    [UnixFact]
    public void ALinkToItselfIsAReadError()
    {
        File.Delete(_store.Path);
        File.CreateSymbolicLink(_store.Path, _store.Path);
        Assert.Equal(ErrorId.FileReadFailed, Assert.Throws<SignFullException>(() => _store.Read()).Id);
    }

    [Fact]
    public void AnAlteredByteIsRefusedUnlessItHoldsNothing()
    {
        byte[] bytes = File.ReadAllBytes(_store.Path);
        string[] expected = TestStore.Describe(_store.Read());
        var random = new Random(2);

        // The header, each page's own header and last byte, and the rest at random.
        int[] places = [.. Enumerable.Range(0, 112), .. Enumerable.Range(0, bytes.Length / 4096).SelectMany(page => new[] { page * 4096, (page * 4096) + 3, (page * 4096) + 4095 }),
            .. Enumerable.Range(0, 200).Select(_ => random.Next(bytes.Length))];
        int refused = 0;
        foreach (int place in places)
        {
            byte[] altered = [.. bytes];
            altered[place] ^= (byte)(1 << random.Next(8));
            File.WriteAllBytes(_store.Path, altered);
            try
            {
                Assert.Equal(expected, TestStore.Describe(_store.Read()));
            }
            catch (SignFullException e) when (e.Id is ErrorId.StoreDamaged or ErrorId.NotAStore or ErrorId.NewerFormat)
            {
                refused++;
            }

            Assert.True(altered.AsSpan().SequenceEqual(File.ReadAllBytes(_store.Path)));
        }

        Assert.True(refused > places.Length / 2);
    }

    [Theory]
    [InlineData("DELETE FROM blocks WHERE number = 1")]
    [InlineData("UPDATE blocks SET number = number + 2")]
    [InlineData("UPDATE blocks SET row_count = 5 WHERE number = 1")]
    [InlineData("UPDATE blocks SET sketches = NULL")]
    [InlineData("UPDATE head SET matrix = zeroblob(40)")]
    [InlineData("DELETE FROM head")]
    [InlineData("DROP TABLE blocks")]
    [InlineData("CREATE TRIGGER lose AFTER INSERT ON head BEGIN DELETE FROM blocks; END")]
    public void AnEditThroughSqliteIsRefused(string sql)
    {
        using (var database = Database.Open(_store.Path))
        {
            database.Execute(sql);
        }

        Assert.Equal(ErrorId.StoreDamaged, Assert.Throws<SignFullException>(_store.Read).Id);
    }

    [Fact]
    public void ACommitThatWasCutOffIsUndoneByTheNextReader()
    {
        using var crashed = new TestStore();
        byte[] before = File.ReadAllBytes(_store.Path);
        using (var database = Database.Open(_store.Path))
        {
            // A tiny cache spills half the commit into the file, and copies of it and its journal are what a crash would leave.
            database.Execute("PRAGMA cache_size = 1; BEGIN; UPDATE blocks SET sketches = randomblob(200000)");
            foreach (string suffix in new[] { "", "-journal" })
            {
                using var source = new FileStream(_store.Path + suffix, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
                using var copy = File.Create(crashed.Path + suffix);
                source.CopyTo(copy);
            }
        }

        Assert.NotEqual(before.Length, new FileInfo(crashed.Path).Length);
        Assert.Equal(1100, crashed.Read().Records.Count);
        Assert.Equal(before, File.ReadAllBytes(crashed.Path));
    }

    [Fact]
    public void ABrokenRuleIsFoundEvenUnderGoodChecksums()
    {
        _store.Change(store =>
        {
            store.Records.SetLink(1, new(0, new(0.9)));
            store.Records.SetLink(2, new(1, new(0.9)));
            return store;
        });
        Assert.Contains("'2'", _store.Read().FindFault(new Work()), StringComparison.Ordinal);
    }

    [Fact]
    public void RecordsSurvivePacking()
    {
        Gen<string> text = Gen.String[Gen.Char[' ', '\u3000'], 0, 200];
        Gen<Link> link = Gen.Select(Gen.Int[0, int.MaxValue], Gen.Double[-1, 1], Gen.Double[0, 1], (keeper, similarity, error) => new Link(keeper, new(similarity, error)));
        Gen.Select(text, Gen.Int[0, int.MaxValue], Gen.Bool, Gen.ULong, text.Null().Array[0, 4], link.Null(),
            (id, run, blank, key, kept, maybe) => new StoredRecord(id, run, blank, key, kept) { Link = maybe }).Sample(record =>
        {
            using var stream = new MemoryStream();
            PackedRecord.Write(new BinaryWriter(stream, Encoding.UTF8), record);
            var packed = new PackedRecord([.. stream.ToArray(), 0xFF]);
            StoredRecord read = packed.Unpack(record.Kept.Length);
            Assert.Equal(stream.Length, packed.Length);
            Assert.Equal(record.Kept, read.Kept);
            Assert.Equal(record, read with { Kept = record.Kept });
        }, seed: "0000000000aa", threads: 1);
    }
}
