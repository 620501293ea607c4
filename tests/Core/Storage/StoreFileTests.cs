using System.Text;
using CsCheck;
using SignFull.Core.Common;
using SignFull.Core.Storage;
using SignFull.Core.Storage.Blocks;
using SignFull.Core.Storage.Files;
using SignFull.Core.Storage.Parts;

namespace SignFull.Core.Tests.Storage;

public sealed class StoreFileTests : IDisposable
{
    private readonly TestStore _store = new();

    public StoreFileTests()
    {
        var random = new Random(1);
        _store.Run(Enumerable.Range(0, 1100)
            .Select(id => new[] { $"{id}", random.GetString("abcdefghijklmnopqrstuvwxyz", 12) }));
    }

    public void Dispose() => _store.Dispose();

    [UnixFact]
    public void ALinkToItselfIsAReadError()
    {
        File.Delete(_store.Path);
        File.CreateSymbolicLink(_store.Path, _store.Path);
        Assert.Equal(ErrorId.FileReadFailed, Assert.Throws<SignFullException>(() => _store.Totals()).Id);
    }

    [Fact]
    public void AnAlteredByteIsRefusedUnlessItHoldsNothing()
    {
        byte[] bytes = File.ReadAllBytes(_store.Path);
        string[] expected = _store.Describe();
        var random = new Random(2);

        // The header, each page's own header and last byte, and the rest at random.
        int[] places = [.. Enumerable.Range(0, 112), .. Enumerable.Range(0, bytes.Length / 4096)
            .SelectMany(page => new[] { page * 4096, (page * 4096) + 3, (page * 4096) + 4095 }),
            .. Enumerable.Range(0, 200).Select(_ => random.Next(bytes.Length))];
        int refused = 0;
        foreach (int place in places)
        {
            byte[] altered = [.. bytes];
            altered[place] ^= (byte)(1 << random.Next(8));
            File.WriteAllBytes(_store.Path, altered);
            try
            {
                Assert.Equal(expected, _store.Describe());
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
    [InlineData("DELETE FROM parts WHERE key = (8 << 32) + 1")]
    [InlineData("UPDATE parts SET key = key + 2 WHERE key >> 32 = 7")]
    [InlineData("UPDATE parts SET bytes = (SELECT bytes FROM parts WHERE key = 6 << 32) WHERE key = (6 << 32) + 1")]
    [InlineData("UPDATE parts SET bytes = NULL WHERE key >> 32 = 7")]
    [InlineData("UPDATE parts SET bytes = zeroblob(40) WHERE key >> 32 = 3")]
    [InlineData("INSERT INTO parts VALUES (99, zeroblob(40))")]
    [InlineData("DELETE FROM parts WHERE key = 0")]
    [InlineData("DROP TABLE parts")]
    [InlineData("PRAGMA user_version = 1")]
    [InlineData("CREATE TRIGGER lose AFTER INSERT ON parts BEGIN DELETE FROM parts; END")]
    public void AnEditThroughSqliteIsRefused(string sql)
    {
        using (var database = Database.Open(_store.Path))
        {
            database.Execute(sql);
        }

        Assert.Equal(ErrorId.StoreDamaged, Assert.Throws<SignFullException>(() => _store.Totals()).Id);
    }

    [Fact]
    public void ACommitThatWasCutOffIsUndoneByTheNextReader()
    {
        using var crashed = new TestStore();
        byte[] before = File.ReadAllBytes(_store.Path);
        using (var database = Database.Open(_store.Path))
        {
            // A tiny cache spills half the commit into the file, and copies of it and its journal are what a crash would leave.
            database.Execute("PRAGMA cache_size = 1; BEGIN; UPDATE parts SET bytes = randomblob(20000)");
            foreach (string suffix in new[] { "", "-journal" })
            {
                using var source = new FileStream(_store.Path + suffix, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
                using var copy = File.Create(crashed.Path + suffix);
                source.CopyTo(copy);
            }
        }

        Assert.NotEqual(before.Length, new FileInfo(crashed.Path).Length);
        Assert.Equal(1100, crashed.Totals().Records);
        Assert.Equal(before, File.ReadAllBytes(crashed.Path));
    }

    [Fact]
    public void ABrokenRuleIsFoundEvenUnderGoodChecksums()
    {
        _store.Change(store =>
        {
            store.Records.SetLink(1, new(0, new(0.9)));
            store.Records.SetLink(2, new(1, new(0.9)));
        });
        Assert.Contains("'2'", _store.FindFault(), StringComparison.Ordinal);
    }

    [Fact]
    public void AnIndexThatLacksIdsIsFoundEvenUnderGoodChecksums()
    {
        _store.Change(store => store.Parts.Write(new(PartKind.Index, 3), []));
        Assert.Contains("index", _store.FindFault(), StringComparison.Ordinal);
    }

    [Fact]
    public void ACommitWaitsForAReaderNoLongerThanTheTimeout()
    {
        byte[] before = File.ReadAllBytes(_store.Path);
        using (var reader = new StoreReader(_store.Path, new Work()))
        {
            reader.Open(TimeSpan.Zero);
            SignFullException error = Assert.Throws<SignFullException>(() => _store.Remove(["5"]));
            Assert.Equal(ErrorId.StoreBusy, error.Id);
            Assert.Contains("within 0 s", error.Message, StringComparison.Ordinal);
        }

        Assert.Equal(before, File.ReadAllBytes(_store.Path));
    }

    [Fact]
    public void AFileThatAnotherProgramHoldsIsToldFromOneThatIsFreeOrGone()
    {
        using (File.Open(_store.Path, FileMode.Open, FileAccess.Read, FileShare.None))
        {
            Assert.True(FileHolds.IsHeld(_store.Path, FileAccess.ReadWrite));
        }

        Assert.False(FileHolds.IsHeld(_store.Path, FileAccess.ReadWrite));
        Assert.False(FileHolds.IsHeld(_store.Path + ".none", FileAccess.ReadWrite));
    }

    /// <summary>Only on Windows does the hold keep the writer out.</summary>
    [Fact]
    public async Task AWriterOutwaitsAProgramThatHoldsTheFile()
    {
        Task writer;
        using (File.Open(_store.Path, FileMode.Open, FileAccess.Read, FileShare.Read))
        {
            writer = Task.Run(
                () => _store.Change(store => store.Remove(new HashSet<int> { 5 }, new Work()), Patience.Usual));
            await Task.WhenAny(writer, Task.Delay(300));
        }

        await writer;
        Assert.Equal(1099, _store.Totals().Records);
    }

    [Fact]
    public void RecordsSurvivePacking()
    {
        Gen<string> text = Gen.String[Gen.Char[' ', '\u3000'], 0, 200];
        Gen<Link> link = Gen.Select(
            Gen.Int[0, int.MaxValue], Gen.Double[-1, 1], Gen.OneOf(Gen.Const(0.0), Gen.Double[0.001, 1]),
            Gen.OneOf(Gen.Const(float.NaN), Gen.Float[-50, 50]),
            (keeper, similarity, error, logOdds) => new Link(keeper, new(similarity, error, logOdds)));
        Gen<StoredRecord> records = Gen.Select(
            text, Gen.Int[0, int.MaxValue], Gen.Bool, Gen.ULong, text.Null().Array[0, 4], link.Null(),
            Gen.Byte.Array[0, 200],
            (id, run, blank, key, kept, maybe, columns) => new StoredRecord(id, run, blank, key, kept)
            {
                Link = maybe,
                Columns = columns,
                Keys = [.. columns.Take(run % 3).Select(value => value * 0x01010101u)],
            });
        records.Sample(record =>
        {
            using var stream = new MemoryStream();
            PackedRecord.Write(new BinaryWriter(stream, Encoding.UTF8), record);
            var packed = new PackedRecord([.. stream.ToArray(), 0xFF]);
            StoredRecord read = packed.Unpack(record.Kept.Length);
            Assert.Equal(stream.Length, packed.Length);
            Assert.Equal(record.Kept, read.Kept);
            Assert.Equal(record.Keys, read.Keys);
            Assert.Equal(record.Columns, read.Columns);
            Assert.Equal(record, read with { Kept = record.Kept, Columns = record.Columns, Keys = record.Keys });
        }, seed: "0000000000aa", threads: 1);
    }
}
