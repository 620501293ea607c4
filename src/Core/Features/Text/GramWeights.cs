using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using SignFull.Core.Common;
using SignFull.Core.Features.Text.Cleaning;

namespace SignFull.Core.Features.Text;

/// <summary>
/// Inverse document frequencies. A feature held by d of n sampled rows has the energy (squared weight)
/// (1 + ln((n + 16) / (d + 1)))^2 * (1 - max(d - 2, 0) / (n + 1)). The second factor mutes what nearly all rows
/// share, such as a mail domain, even in a short list. A feature that the fit never saw weighs as much as one
/// that it saw once, so neither is stored.
/// </summary>
internal sealed class GramWeights
{
    /// <summary>Keeps the saved form under 700 KB.</summary>
    private const int MaxFeatures = 1 << 17;

    // In a list of three rows, what two of them share is not thereby common.
    private const int PriorRows = 16;

    private const int CommonRows = 40;

    private readonly int _rowCount;
    private readonly uint[] _features;
    private readonly int[] _counts;

    // An open hash table of grams. An empty slot has feature 0 and the energy of an unseen feature.
    private readonly ulong[] _table;

    private GramWeights(int rowCount, uint[] features, int[] counts)
    {
        (_rowCount, _features, _counts, UnseenEnergy) = (rowCount, features, counts, Energy(rowCount, 1));
        _table = new ulong[4 << int.Log2(features.Length)];
        Array.Fill(_table, Gram.Of(0, UnseenEnergy));
        float[] energies = new float[rowCount + 1];

        // The common features go in first, so that most searches end at the first slot, as the processor expects.
        foreach (bool isCommon in (ReadOnlySpan<bool>)[true, false])
        {
            for (int i = 0; i < features.Length; i++)
            {
                if (counts[i] >= CommonRows == isCommon)
                {
                    ref float energy = ref energies[counts[i]];
                    energy = energy > 0 ? energy : Energy(rowCount, counts[i]);
                    Find(_table, features[i]) = Gram.Of(features[i], energy);
                }
            }
        }
    }

    /// <summary>Every feature weighs the same.</summary>
    public static GramWeights None { get; } = new(0, [], []);

    public float UnseenEnergy { get; }

    public static GramWeights Fit(byte[][] rows, ColumnWeights columns, TextCleaning? cleaning, Work work)
    {
        var cutter = new GramCutter();
        var counter = new GramCounter();
        for (int row = 0; row < rows.Length; row++)
        {
            work.Progress("Fitting text weights", row, rows.Length);
            ReadOnlySpan<char> rest = RowSample.Cells(rows[row]);
            for (int column = 0; !rest.IsEmpty; column++)
            {
                ReadOnlySpan<char> cell = RowSample.NextCell(ref rest);
                cell = cleaning is null ? cell : cleaning.Apply(column, cell);
                counter.Add(cutter.Cut(columns[column] > 0 ? cell : []), row + 1);
            }
        }

        (uint[] features, int[] counts) = counter.Commonest(MaxFeatures);
        return new(rows.Length, features, counts);
    }

    public static GramWeights Read(BinaryReader reader)
    {
        int rowCount = reader.Read7BitEncodedInt();
        uint[] features = new uint[reader.ReadCount(sizeof(uint) + 1)];
        int[] counts = new int[features.Length];
        bool valid = rowCount is >= 0 and <= RowSample.MaxRows;
        for (int i = 0; i < features.Length && valid; i++)
        {
            (features[i], counts[i]) = (reader.ReadUInt32(), reader.Read7BitEncodedInt());
            valid = features[i] > (i > 0 ? features[i - 1] : 0) && counts[i] > 0 && counts[i] <= rowCount;
        }

        return valid ? new(rowCount, features, counts) : throw new InvalidDataException("The text weights are not valid.");
    }

    /// <summary>The number of rows, the number of features, and for each feature, rising, its 32 bits and its count of rows.</summary>
    public void Write(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt(_rowCount);
        writer.Write7BitEncodedInt(_features.Length);
        for (int i = 0; i < _features.Length; i++)
        {
            writer.Write(_features[i]);
            writer.Write7BitEncodedInt(_counts[i]);
        }
    }

    public bool SameAs(GramWeights other) =>
        _rowCount == other._rowCount && _features.AsSpan().SequenceEqual(other._features) && _counts.AsSpan().SequenceEqual(other._counts);

    /// <summary>Multiplies each gram's energy by its feature's, and returns the sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float Weigh(Span<ulong> grams)
    {
        Prefetch(grams);
        float total = 0;
        foreach (ref ulong gram in grams)
        {
            float energy = Gram.Energy(gram) * Gram.Energy(Find(_table, Gram.Feature(gram)));
            gram = Gram.Of(Gram.Feature(gram), energy);
            total += energy;
        }

        return total;
    }

    // The table is larger than the near caches, and a probe that guesses wrong would hold up the next one's load.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private unsafe void Prefetch(ReadOnlySpan<ulong> grams)
    {
        fixed (ulong* table = _table)
        {
            foreach (ulong gram in Sse.IsSupported ? grams : [])
            {
                Sse.Prefetch0(table + (Gram.Feature(gram) & (_table.Length - 1)));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref ulong Find(ulong[] table, uint feature)
    {
        int at = (int)feature & (table.Length - 1);
        while (Gram.Feature(table[at]) != feature && Gram.Feature(table[at]) != 0)
        {
            at = (at + 1) & (table.Length - 1);
        }

        return ref table[at];
    }

    private static float Energy(int rowCount, int count)
    {
        double weight = 1 + PortableMath.Log((rowCount + PriorRows) / (count + 1.0));
        return (float)(weight * weight * (1 - (Math.Max(count - 2, 0) / (rowCount + 1.0))));
    }
}
