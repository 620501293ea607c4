using System.Runtime.InteropServices;
using SignFull.Core.Common;

namespace SignFull.Core.Matching.Columns;

/// <summary>
/// How many sampled rows hold each word, and each value in its column. It keeps hashes, and none of what only one row
/// has.
/// </summary>
internal sealed class Vocabulary
{
    private const int MaxEntries = 1 << 17;

    // In a list of three rows, what two of them share is not thereby common.
    private const int PriorRows = 16;

    private readonly Dictionary<uint, int> _counts;

    private Vocabulary(int rowCount, Dictionary<uint, int> counts) =>
        (RowCount, _counts, MaxBits) = (rowCount, counts, Bits.Log2(rowCount + PriorRows));

    /// <summary>The distinct rows of the sample.</summary>
    public int RowCount { get; }

    /// <summary>What a word of one row says.</summary>
    public float MaxBits { get; }

    public static Vocabulary Of(IReadOnlyList<Field?[]> rows)
    {
        var counts = new Dictionary<uint, (int Count, int LastRow)>();
        for (int row = 0; row < rows.Count; row++)
        {
            for (int column = 0; column < rows[row].Length; column++)
            {
                if (rows[row][column] is { } field)
                {
                    Count(KeyOf(field, column), row);
                    foreach (ref readonly Word word in field.Words.AsSpan())
                    {
                        Count(word.Hash, row);
                    }
                }
            }
        }

        var kept = new Dictionary<uint, int>();
        for (int least = 2; least == 2 || kept.Count > MaxEntries; least++)
        {
            kept.Clear();
            foreach ((uint key, (int count, _)) in counts)
            {
                if (count >= least)
                {
                    kept[key] = count;
                }
            }
        }

        return new(rows.Count, kept);

        void Count(uint key, int row)
        {
            ref (int Count, int LastRow) entry =
                ref CollectionsMarshal.GetValueRefOrAddDefault(counts, key, out bool isKnown);
            entry = (entry.Count + (isKnown && entry.LastRow == row ? 0 : 1), row);
        }
    }

    public static Vocabulary Read(BinaryReader reader)
    {
        int rowCount = reader.Read7BitEncodedInt();
        var counts = new Dictionary<uint, int>();
        for (int left = reader.ReadCount(sizeof(uint) + 1); left > 0; left--)
        {
            (uint key, int count) = (reader.ReadUInt32(), reader.Read7BitEncodedInt());
            counts[key] = count > 0 && count <= rowCount
                ? count
                : throw new InvalidDataException("A word count is out of range.");
        }

        return rowCount >= 0
            ? new(rowCount, counts)
            : throw new InvalidDataException("The number of rows is negative.");
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt(RowCount);
        writer.Write7BitEncodedInt(_counts.Count);
        foreach (uint key in _counts.Keys.Order())
        {
            writer.Write(key);
            writer.Write7BitEncodedInt(_counts[key]);
        }
    }

    /// <summary>Fills in how rare a field and its words are.</summary>
    /// <param name="column">Its place among the compared columns.</param>
    public void Weigh(Field field, int column)
    {
        (field.Count, field.Bits) = (CountOf(KeyOf(field, column)), 0);
        foreach (ref Word word in field.Words.AsSpan())
        {
            int count = CountOf(word.Hash);
            float bits = MaxBits - Bits.Log2(count), share = Math.Max(count - 2, 0) / (RowCount + 1f);
            bool isInitial = word.Length == 1 && word.Role == WordRole.Plain && field.Text[word.Start] < 0x80;
            word.Rarity = word.Role == WordRole.Weak ? 0 : bits / MaxBits;
            word.Bits = (0.1f + (bits * (1 - share))) * (word.Role == WordRole.Weak ? 0.15f : isInitial ? 0.5f : 1);
            word.IsEstablished = count >= 3;
            field.Bits += word.Bits;
            field.Flags |= word.Flag;
        }
    }

    public bool IsUnique(Word word) => CountOf(word.Hash) == 1;

    private static uint KeyOf(Field field, int column) => (uint)Mix.At(field.Hash, (ulong)column);

    private int CountOf(uint key) => _counts.TryGetValue(key, out int count) ? count : 1;
}
