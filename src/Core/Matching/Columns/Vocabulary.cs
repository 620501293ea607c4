using System.Runtime.CompilerServices;
using SignFull.Core.Common;
using SignFull.Core.Features.Text;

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

    private readonly FeatureCounts _counts;
    private readonly FeatureTable _table;

    private Vocabulary(FeatureCounts counts) =>
        (_counts, _table, MaxBits) = (counts, new(counts, count => count), Bits.Log2(counts.RowCount + PriorRows));

    /// <summary>The distinct rows of the sample.</summary>
    public int RowCount => _counts.RowCount;

    /// <summary>What a word of one row says.</summary>
    public float MaxBits { get; }

    public static Vocabulary Of(IReadOnlyList<Field?[]> rows)
    {
        var counter = new GramCounter();
        for (int row = 0; row < rows.Count; row++)
        {
            for (int column = 0; column < rows[row].Length; column++)
            {
                if (rows[row][column] is { } field)
                {
                    counter.Add([Gram.Of(KeyOf(field, column), 0)], row + 1);
                    foreach (ref readonly Word word in field.Words.AsSpan())
                    {
                        counter.Add([Gram.Of(word.Hash, 0)], row + 1);
                    }
                }
            }
        }

        return new(counter.Commonest(MaxEntries, rows.Count));
    }

    public static Vocabulary Read(BinaryReader reader) => new(FeatureCounts.Read(reader));

    public void Write(BinaryWriter writer) => _counts.Write(writer);

    /// <summary>Fills in how rare a field and its words are.</summary>
    /// <param name="column">Its place among the compared columns.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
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

    /// <summary>Starts to fetch what <see cref="Weigh"/> will look up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Prefetch(Field field, int column)
    {
        _table.Prefetch(KeyOf(field, column));
        foreach (ref readonly Word word in field.Words.AsSpan())
        {
            _table.Prefetch(word.Hash);
        }
    }

    public bool IsUnique(Word word) => CountOf(word.Hash) == 1;

    private static uint KeyOf(Field field, int column) => Math.Max((uint)Mix.At(field.Hash, (ulong)column), 1);

    private int CountOf(uint key) => float.ConvertToIntegerNative<int>(_table[key]);
}
