using System.Runtime.CompilerServices;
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

    private readonly FeatureCounts _counts;
    private readonly FeatureTable _energies;

    private GramWeights(FeatureCounts counts)
    {
        (_counts, UnseenEnergy) = (counts, Energy(counts.RowCount, 1));
        _energies = new(counts, count => Energy(counts.RowCount, count));
    }

    /// <summary>Every feature weighs the same.</summary>
    public static GramWeights None { get; } = new(new FeatureCounts(0, [], []));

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

        return new(counter.Commonest(MaxFeatures, rows.Length));
    }

    public static GramWeights Read(BinaryReader reader) => new(FeatureCounts.Read(reader));

    public void Write(BinaryWriter writer) => _counts.Write(writer);

    public bool SameAs(GramWeights other) => _counts.SameAs(other._counts);

    /// <summary>Multiplies each gram's energy by its feature's, and returns the sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float Weigh(Span<ulong> grams)
    {
        FeatureTable energies = _energies;
        foreach (ulong gram in grams)
        {
            energies.Prefetch(Gram.Feature(gram));
        }

        float total = 0;
        foreach (ref ulong gram in grams)
        {
            float energy = Gram.Energy(gram) * energies[Gram.Feature(gram)];
            gram = Gram.Of(Gram.Feature(gram), energy);
            total += energy;
        }

        return total;
    }

    private static float Energy(int rowCount, int count)
    {
        double weight = 1 + PortableMath.Log((rowCount + PriorRows) / (count + 1.0));
        return (float)(weight * weight * (1 - (Math.Max(count - 2, 0) / (rowCount + 1.0))));
    }
}
