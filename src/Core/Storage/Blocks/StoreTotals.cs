using System.Buffers.Binary;

namespace SignFull.Core.Storage.Blocks;

/// <summary>A store's counts, saved so that nobody has to read its records for them.</summary>
/// <param name="Slots">The records, and the places of those that were removed.</param>
internal readonly record struct StoreTotals(int Slots, int Records, int Duplicates, int LastRun)
{
    public static StoreTotals Read(ReadOnlySpan<byte> bytes) =>
        bytes.IsEmpty ? default : new(At(bytes, 0), At(bytes, 1), At(bytes, 2), At(bytes, 3));

    /// <summary>The totals once a record has taken the place of another.</summary>
    /// <param name="before">Null for a new place.</param>
    public StoreTotals With(StoredRecord? before, StoredRecord after) => new(
        Slots + (before is null ? 1 : 0),
        Records + (after.IsRemoved ? 0 : 1) - (before is { IsRemoved: false } ? 1 : 0),
        Duplicates + (after.Link is null ? 0 : 1) - (before?.Link is null ? 0 : 1),
        Math.Max(LastRun, after.Run));

    public StoreTotals With(RecordBlock added)
    {
        (int records, int duplicates, int lastRun) = (Records, Duplicates, LastRun);
        for (int slot = 0; slot < added.Count; slot++)
        {
            PackedRecord record = added[slot];
            records += record.Id.IsEmpty ? 0 : 1;
            duplicates += record.Keeper < 0 ? 0 : 1;
            lastRun = Math.Max(lastRun, record.Run);
        }

        return new(Slots + added.Count, records, duplicates, lastRun);
    }

    public byte[] ToBytes()
    {
        int[] numbers = [Slots, Records, Duplicates, LastRun];
        byte[] bytes = new byte[numbers.Length * sizeof(int)];
        for (int i = 0; i < numbers.Length; i++)
        {
            BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(i * sizeof(int)), numbers[i]);
        }

        return bytes;
    }

    private static int At(ReadOnlySpan<byte> bytes, int place) =>
        BinaryPrimitives.ReadInt32LittleEndian(bytes[(place * sizeof(int))..]);
}
