using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Text;
using SignFull.Core.Common;
using SignFull.Core.Matching;

namespace SignFull.Core.Storage.Blocks;

/// <summary>A record in its saved form (see docs/reference/store-format.md), read without allocating.</summary>
internal readonly ref struct PackedRecord
{
    private readonly Fields _fields;
    private readonly ReadOnlySpan<byte> _judgement;
    private readonly ReadOnlySpan<byte> _columns;
    private readonly ReadOnlySpan<byte> _keys;
    private readonly ReadOnlySpan<byte> _kept;
    private readonly int _keptCount;

    /// <exception cref="ArgumentOutOfRangeException">The bytes end before the record does.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PackedRecord(ReadOnlySpan<byte> bytes)
    {
        ReadOnlySpan<byte> rest = bytes;
        _fields = (Fields)Take(ref rest, 1)[0];
        Run = TakeCount(ref rest);
        Id = Take(ref rest, TakeCount(ref rest));
        Keeper = Has(Fields.Link) ? TakeCount(ref rest) : -1;
        _judgement = Take(ref rest, !Has(Fields.Link) ? 0 : Has(Fields.LogOdds) ? 12 : 16);
        GroupKey = Has(Fields.GroupKey) ? BinaryPrimitives.ReadUInt64LittleEndian(Take(ref rest, sizeof(ulong))) : 0;
        _columns = Take(ref rest, Has(Fields.Columns) ? TakeCount(ref rest) : 0);
        _keys = Take(ref rest, Has(Fields.Keys) ? TakeCount(ref rest) * sizeof(uint) : 0);
        _keptCount = Has(Fields.Kept) ? TakeCount(ref rest) : 0;
        _kept = rest;
        for (int column = 0; column < _keptCount; column++)
        {
            _ = Take(ref rest, Math.Max(TakeCount(ref rest) - 1, 0));
        }

        Length = bytes.Length - rest.Length;
    }

    [Flags]
    private enum Fields : byte
    {
        None = 0,
        Blank = 1,
        Link = 2,
        GroupKey = 4,
        Kept = 8,
        Columns = 16,
        LogOdds = 32,
        Exact = 64,
        Keys = 128,
    }

    public int Length { get; }

    public int Run { get; }

    /// <summary>In UTF-8; empty where a record has been removed.</summary>
    public ReadOnlySpan<byte> Id { get; }

    /// <summary>-1 for a keeper.</summary>
    public int Keeper { get; }

    public ulong GroupKey { get; }

    public Standing Standing => Has(Fields.Blank) ? Standing.Blank : Keeper < 0 ? Standing.Keeper : Standing.Duplicate;

    /// <summary>
    /// What a judgement is once it has been saved:
    /// it has no pattern, and an estimate that comes with odds keeps single precision.
    /// </summary>
    public static Judgement Rounded(Judgement judgement) =>
        float.IsNaN(judgement.LogOdds) || judgement.StandardError == 0
            ? judgement with { Pattern = default }
            : new((float)judgement.Similarity, (float)judgement.StandardError, judgement.LogOdds);

    /// <param name="writer">Must write strings as UTF-8.</param>
    public static void Write(BinaryWriter writer, StoredRecord record)
    {
        int keptCount = Array.FindLastIndex(record.Kept, value => value is not null) + 1;
        Fields judged = FieldsOf(record.Link);
        writer.Write((byte)(judged
            | (record.IsBlank ? Fields.Blank : 0)
            | (record.GroupKey == 0 ? 0 : Fields.GroupKey)
            | (record.Columns.Length == 0 ? 0 : Fields.Columns)
            | (record.Keys.Length == 0 ? 0 : Fields.Keys)
            | (keptCount == 0 ? 0 : Fields.Kept)));
        writer.Write7BitEncodedInt(record.Run);
        writer.Write(record.Id);
        if (record.Link is { } link)
        {
            writer.Write7BitEncodedInt(link.Keeper);
            Write(writer, link.Judgement, judged);
        }

        if (record.GroupKey != 0)
        {
            writer.Write(record.GroupKey);
        }

        if (record.Columns.Length > 0)
        {
            writer.WriteSized(record.Columns);
        }

        if (record.Keys.Length > 0)
        {
            writer.Write7BitEncodedInt(record.Keys.Length);
            Array.ForEach(record.Keys, writer.Write);
        }

        if (keptCount > 0)
        {
            writer.Write7BitEncodedInt(keptCount);
        }

        foreach (string? value in record.Kept.AsSpan(0, keptCount))
        {
            byte[] text = Encoding.UTF8.GetBytes(value ?? "");
            writer.Write7BitEncodedInt(value is null ? 0 : text.Length + 1);
            writer.Write(text);
        }
    }

    public uint[] Keys()
    {
        uint[] keys = _keys.IsEmpty ? [] : new uint[_keys.Length / sizeof(uint)];
        for (int at = 0; at < keys.Length; at++)
        {
            keys[at] = BinaryPrimitives.ReadUInt32LittleEndian(_keys[(at * sizeof(uint))..]);
        }

        return keys;
    }

    public StoredRecord Unpack(int keptColumns)
    {
        string?[] kept = keptColumns == 0 ? [] : new string?[keptColumns];
        ReadOnlySpan<byte> rest = _kept;
        for (int column = 0; column < Math.Min(_keptCount, keptColumns); column++)
        {
            int length = TakeCount(ref rest) - 1;
            kept[column] = length < 0 ? null : Encoding.UTF8.GetString(Take(ref rest, length));
        }

        return new(Encoding.UTF8.GetString(Id), Run, Has(Fields.Blank), GroupKey, kept)
        {
            Columns = _columns.ToArray(),
            Keys = Keys(),
            Link = Has(Fields.Link) ? new(Keeper, ReadJudgement()) : null,
        };
    }

    private static Fields FieldsOf(Link? link) =>
        link is null ? Fields.None
        : float.IsNaN(link.Judgement.LogOdds) ? Fields.Link
        : Fields.Link | Fields.LogOdds | (link.Judgement.StandardError == 0 ? Fields.Exact : 0);

    private static void Write(BinaryWriter writer, Judgement judgement, Fields fields)
    {
        if (fields == Fields.Link)
        {
            writer.Write(judgement.Similarity);
            writer.Write(judgement.StandardError);
        }
        else if (fields.HasFlag(Fields.Exact))
        {
            writer.Write(judgement.Similarity);
            writer.Write(judgement.LogOdds);
        }
        else
        {
            writer.Write((float)judgement.Similarity);
            writer.Write((float)judgement.StandardError);
            writer.Write(judgement.LogOdds);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<byte> Take(scoped ref ReadOnlySpan<byte> rest, int length)
    {
        ReadOnlySpan<byte> taken = rest[..length];
        rest = rest[length..];
        return taken;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int TakeCount(scoped ref ReadOnlySpan<byte> rest)
    {
        for (int count = 0, shift = 0; ; shift += 7)
        {
            byte next = Take(ref rest, 1)[0];
            count |= (next & 0x7F) << shift;
            if (next < 0x80)
            {
                return count;
            }
        }
    }

    private Judgement ReadJudgement() =>
        !Has(Fields.LogOdds) ? new(DoubleAt(0), DoubleAt(8))
        : Has(Fields.Exact) ? new(DoubleAt(0), 0, SingleAt(8))
        : new(SingleAt(0), SingleAt(4), SingleAt(8));

    private double DoubleAt(int at) => BinaryPrimitives.ReadDoubleLittleEndian(_judgement[at..]);

    private float SingleAt(int at) => BinaryPrimitives.ReadSingleLittleEndian(_judgement[at..]);

    private bool Has(Fields field) => (_fields & field) != 0;
}
