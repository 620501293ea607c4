using System.Buffers.Binary;
using System.IO.Hashing;
using SignFull.Core.Common;
using SignFull.Core.Projections;
using SignFull.Core.Search;
using static System.FormattableString;

namespace SignFull.Core.Storage.Files;

/// <summary>A store's tables, as docs/store.md describes them. Each block has a checksum, and the one in the head covers all those.</summary>
internal static class StoreFormat
{
    public const long Version = 1;

    /// <summary>"SgnF" in ASCII.</summary>
    public const long ApplicationId = 0x53676E46;

    private static readonly string[] Tables =
    [
        "CREATE TABLE blocks (number INTEGER PRIMARY KEY, row_count INTEGER, checksum INTEGER, records BLOB, sketches BLOB)",
        "CREATE TABLE head (checksum INTEGER, settings BLOB, matrix BLOB)",
    ];

    /// <summary>With auto-vacuum the file has no free pages, which a rollback would not restore.</summary>
    public static void Create(Database database) => database.Execute(Invariant(
        $"PRAGMA page_size = 4096; PRAGMA auto_vacuum = FULL; PRAGMA application_id = {ApplicationId}; PRAGMA user_version = {Version}; {string.Join("; ", Tables)}"));

    /// <summary>Reads and checks everything, inside the caller's transaction.</summary>
    /// <exception cref="InvalidDataException">The file is damaged.</exception>
    public static SketchStore Load(Database database, string path, Work work)
    {
        Require(database.Rows("SELECT sql FROM sqlite_schema ORDER BY name").Select(row => row[0]).SequenceEqual(Tables), "Its tables have been changed.");
        if (database.Rows("SELECT checksum, settings, matrix FROM head LIMIT 2").ToArray() is not [[long checksum, byte[] settings, byte[] matrix]])
        {
            throw new InvalidDataException("Its settings are missing.");
        }

        List<long> checksums = [.. database.Rows("SELECT checksum FROM blocks ORDER BY number").Select(row => row[0] as long? ?? 0)];
        Require(checksum == Checksum(checksums, settings, matrix), "Its settings or its list of blocks do not match their checksum.");

        var store = new SketchStore(StoreSettings.Read(settings, Matrix.FromBytes(matrix, path)));
        foreach (object[] row in database.Rows("SELECT number, row_count, records, sketches FROM blocks ORDER BY number"))
        {
            int block = store.Checksums.Count;
            work.Progress("Reading the store", block, checksums.Count);
            if (row is not [long number, long rows, byte[] records, byte[] sketches] || number != block || Checksum([number, rows], records, sketches) != checksums[block])
            {
                throw new InvalidDataException(Invariant($"Block {block} does not match its checksum."));
            }

            Require(rows == SketchSet.BlockRows || block == checksums.Count - 1, "A block is short of rows.");
            store.Sketches.AddBlock(sketches, (int)rows);
            store.Records.AddBlock(records, (int)rows);
            store.Checksums.Add(checksums[block]);
        }

        Require(Enumerable.Range(0, store.Records.Count).All(index => store.Records.KeeperOf(index) < store.Records.Count), "A record's keeper is missing.");
        return store;
    }

    /// <summary>Writes what differs from the file, inside the caller's transaction. A store that did not come from the file replaces all of it.</summary>
    /// <returns>Whether anything did.</returns>
    public static bool Save(Database database, SketchStore store, Work work)
    {
        List<long> checksums = [.. store.Checksums];
        if (checksums.Count == 0)
        {
            // SQLite leaves stray copies of cells as it rebalances pages. Only emptying the table is sure to overwrite them.
            database.Execute("DELETE FROM blocks");
        }

        for (int block = 0; block < store.Sketches.BlockCount; block++)
        {
            work.Progress("Writing the store", block, store.Sketches.BlockCount);
            if (block == checksums.Count)
            {
                checksums.Add(0);
            }

            if (store.Records.IsEdited(block))
            {
                checksums[block] = SaveBlock(database, store, block, checksums[block]);
            }
        }

        byte[] settings = store.Settings.ToBytes(), matrix = store.Settings.Matrix.ToBytes();
        long checksum = Checksum(checksums, settings, matrix);
        if (checksum.Equals(database.Scalar("SELECT checksum FROM head")))
        {
            return false;
        }

        database.Execute("INSERT OR REPLACE INTO head (rowid, checksum, settings, matrix) VALUES (1, $1, $2, $3)", checksum, settings, matrix);
        return true;
    }

    private static long SaveBlock(Database database, SketchStore store, int block, long savedChecksum)
    {
        int rows = store.Sketches.RowsIn(block);
        byte[] records = store.Records.Pack(block);
        long checksum = Checksum([block, rows], records, store.Sketches.Block(block));
        if (checksum != savedChecksum)
        {
            database.Execute("INSERT OR REPLACE INTO blocks VALUES ($1, $2, $3, $4, $5)", block, rows, checksum, records, store.Sketches.Block(block).ToArray());
        }

        return checksum;
    }

    /// <summary>XXH3 of the numbers and then the first blob's length, each as 8 bytes, and of both blobs.</summary>
    private static long Checksum(IEnumerable<long> numbers, ReadOnlySpan<byte> first, ReadOnlySpan<byte> second)
    {
        var hash = new XxHash3();
        Span<byte> bytes = stackalloc byte[sizeof(long)];
        foreach (long number in numbers.Append(first.Length))
        {
            BinaryPrimitives.WriteInt64LittleEndian(bytes, number);
            hash.Append(bytes);
        }

        hash.Append(first);
        hash.Append(second);
        return (long)hash.GetCurrentHashAsUInt64();
    }

    private static void Require(bool condition, string otherwise)
    {
        if (!condition)
        {
            throw new InvalidDataException(otherwise);
        }
    }
}
