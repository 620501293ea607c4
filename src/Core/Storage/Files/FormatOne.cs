using System.Buffers.Binary;
using System.IO.Hashing;
using System.Text;
using SignFull.Core.Common;
using SignFull.Core.Projections;
using SignFull.Core.Storage.Blocks;
using SignFull.Core.Storage.Parts;
using static System.FormattableString;

namespace SignFull.Core.Storage.Files;

/// <summary>
/// Reads a store of format 1 into parts of today's format, in memory. Its records and sketches stay as they are.
/// </summary>
internal static class FormatOne
{
    public const long Version = 1;

    private static readonly string[] Tables =
    [
        "CREATE TABLE blocks (number INTEGER PRIMARY KEY, row_count INTEGER, checksum INTEGER, records BLOB, sketches BLOB)",
        "CREATE TABLE head (checksum INTEGER, settings BLOB, matrix BLOB)",
    ];

    /// <summary>Reads and checks everything, inside the caller's transaction.</summary>
    /// <exception cref="InvalidDataException">The file is damaged.</exception>
    public static SketchStore Load(Database database, string path, Work work)
    {
        StoreFormat.RequireTables(database, Tables);
        object[][] heads = [.. database.Rows("SELECT checksum, settings, matrix FROM head LIMIT 2")];
        if (heads is not [[long checksum, byte[] head, byte[] matrix]])
        {
            throw new InvalidDataException("Its settings are missing.");
        }

        long[] checksums =
            [.. database.Rows("SELECT checksum FROM blocks ORDER BY number").Select(row => row[0] as long? ?? 0)];
        Require(checksum == Checksum(checksums, head, matrix),
            "Its settings or its list of blocks do not match their checksum.");

        using var reader = new BinaryReader(new MemoryStream(head), Encoding.UTF8);
        StoreSettings settings = SettingsFormat.ReadFormatOne(reader, Matrix.FromBytes(matrix, path));
        var parts = new StoreParts(path);
        SettingsFormat.Write(settings, parts);
        AddBlocks(database, checksums, parts, work);
        parts.HasChanges = false;
        return new SketchStore(settings, parts) { Format = Version };
    }

    private static void AddBlocks(Database database, long[] checksums, StoreParts parts, Work work)
    {
        var index = new BlockIndex(parts);
        StoreTotals totals = default;
        int lastKeeper = -1;
        var blocks = database.Rows("SELECT number, row_count, records, sketches FROM blocks ORDER BY number");
        foreach ((int block, object[] row) in blocks.Index())
        {
            work.Progress("Reading the store", block, checksums.Length);
            if (row is not [long number, long rows, byte[] bytes, byte[] sketches]
                || number != block || Checksum([number, rows], bytes, sketches) != checksums[block])
            {
                throw new InvalidDataException(Invariant($"Block {block} does not match its checksum."));
            }

            bool isLast = block == checksums.Length - 1;
            bool isShortLast = isLast && rows is > 0 and < RecordBlock.Rows;
            Require(rows == RecordBlock.Rows || isShortLast, "A block is short of rows.");
            var records = new RecordBlock(bytes, (int)rows);
            byte[] standings = new byte[rows];
            for (int slot = 0; slot < rows; slot++)
            {
                standings[slot] = (byte)records[slot].Standing;
                lastKeeper = Math.Max(lastKeeper, records[slot].Keeper);
            }

            parts.Write(new(PartKind.Records, block), bytes);
            parts.Write(new(PartKind.Sketches, block), [.. sketches, .. standings]);
            index.Update(block, RecordBlock.Empty, records);
            totals = totals.With(records);
        }

        Require(lastKeeper < totals.Slots, "A record's keeper is missing.");
        index.Flush();
        parts.Write(new(PartKind.Totals), totals.ToBytes());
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
