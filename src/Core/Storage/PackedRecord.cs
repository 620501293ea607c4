using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Text;

namespace SignFull.Core.Storage;

/// <summary>A record in its saved form (see docs/store.md), read without allocating.</summary>
internal readonly ref struct PackedRecord
{
    private readonly Parts _parts;
    private readonly ReadOnlySpan<byte> _numbers;
    private readonly ReadOnlySpan<byte> _kept;
    private readonly int _keptCount;

    /// <exception cref="ArgumentOutOfRangeException">The bytes end before the record does.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PackedRecord(ReadOnlySpan<byte> bytes)
    {
        ReadOnlySpan<byte> rest = bytes;
        _parts = (Parts)Take(ref rest, 1)[0];
        Run = TakeCount(ref rest);
        Id = Take(ref rest, TakeCount(ref rest));
        Keeper = Has(Parts.Link) ? TakeCount(ref rest) : -1;
        _numbers = Take(ref rest, (Has(Parts.Link) ? 16 : 0) + (Has(Parts.GroupKey) ? 8 : 0));
        _keptCount = Has(Parts.Kept) ? TakeCount(ref rest) : 0;
        _kept = rest;
        for (int column = 0; column < _keptCount; column++)
        {
            _ = Take(ref rest, Math.Max(TakeCount(ref rest) - 1, 0));
        }

        Length = bytes.Length - rest.Length;
    }

    [Flags]
    private enum Parts : byte
    {
        None = 0,
        Blank = 1,
        Link = 2,
        GroupKey = 4,
        Kept = 8,
    }

    public int Length { get; }

    public int Run { get; }

    /// <summary>In UTF-8.</summary>
    public ReadOnlySpan<byte> Id { get; }

    /// <summary>-1 for a keeper.</summary>
    public int Keeper { get; }

    public bool IsBlank => Has(Parts.Blank);

    /// <param name="writer">Must write strings as UTF-8.</param>
    public static void Write(BinaryWriter writer, StoredRecord record)
    {
        int keptCount = Array.FindLastIndex(record.Kept, value => value is not null) + 1;
        writer.Write((byte)((record.IsBlank ? Parts.Blank : 0) | (record.Link is null ? 0 : Parts.Link)
            | (record.GroupKey == 0 ? 0 : Parts.GroupKey) | (keptCount == 0 ? 0 : Parts.Kept)));
        writer.Write7BitEncodedInt(record.Run);
        writer.Write(record.Id);
        if (record.Link is { } link)
        {
            writer.Write7BitEncodedInt(link.Keeper);
            writer.Write(link.Judgement.Similarity);
            writer.Write(link.Judgement.StandardError);
        }

        if (record.GroupKey != 0)
        {
            writer.Write(record.GroupKey);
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

    public StoredRecord Unpack(int keptColumns)
    {
        string?[] kept = keptColumns == 0 ? [] : new string?[keptColumns];
        ReadOnlySpan<byte> rest = _kept;
        for (int column = 0; column < Math.Min(_keptCount, keptColumns); column++)
        {
            int length = TakeCount(ref rest) - 1;
            kept[column] = length < 0 ? null : Encoding.UTF8.GetString(Take(ref rest, length));
        }

        return new(Encoding.UTF8.GetString(Id), Run, IsBlank, Has(Parts.GroupKey) ? BinaryPrimitives.ReadUInt64LittleEndian(_numbers[^8..]) : 0, kept)
        {
            Link = Has(Parts.Link) ? new(Keeper, new(BinaryPrimitives.ReadDoubleLittleEndian(_numbers), BinaryPrimitives.ReadDoubleLittleEndian(_numbers[8..]))) : null,
        };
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

    private bool Has(Parts part) => (_parts & part) != 0;
}
