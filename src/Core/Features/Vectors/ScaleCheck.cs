using System.Globalization;
using System.Runtime.InteropServices;
using SignFull.Core.Records;

namespace SignFull.Core.Features.Vectors;

/// <summary>Spots vectors that look alike for a reason that has nothing to do with being duplicates.</summary>
internal static class ScaleCheck
{
    // A handful of rows may really all be alike; a few hundred settle the averages.
    private const int MinRows = 10, MaxRows = 500;
    private const double AlikeCosine = 0.9, DominantShare = 0.8;

    /// <summary>Returns a warning, or null where all is well.</summary>
    public static string? FindTrouble(byte[][] sample, RowLayout layout, ColumnWeights weights)
    {
        int count = Math.Min(sample.Length, MaxRows);
        if (count < MinRows)
        {
            return null;
        }

        double meanCosine = -count, topShare = 0;
        int topColumn = 0;
        foreach ((int column, (double sum, double squares)) in SumByColumn(sample.AsSpan(0, count), weights))
        {
            // Over unit rows, |sum of rows|^2 = n + the sum of the cosines of all ordered pairs.
            meanCosine += sum * sum;
            (topShare, topColumn) = squares / count > topShare ? (squares / count, column) : (topShare, topColumn);
        }

        meanCosine /= count * (count - 1.0);
        const string Remedy = "Use -Standardize to centre each column and put all on one scale.";
        if (topShare >= DominantShare && layout.Dimension != 1)
        {
            string name = layout.Columns is { } columns && (uint)topColumn < columns.Count ? $"'{columns[topColumn]}'" : $"{(uint)topColumn + 1L}";
            return string.Create(CultureInfo.InvariantCulture,
                $"Column {name} makes up {topShare * 100:0}% of a typical vector, so rows look alike whatever the other columns hold. {Remedy}");
        }

        return meanCosine >= AlikeCosine
            ? string.Create(CultureInfo.InvariantCulture,
                $"The vectors share a large offset: two rows picked at random have a similarity of {meanCosine:0.000} on average, so unrelated rows look alike. {Remedy}")
            : null;
    }

    private static Dictionary<int, (double Sum, double Squares)> SumByColumn(ReadOnlySpan<byte[]> rows, ColumnWeights weights)
    {
        var totals = new Dictionary<int, (double Sum, double Squares)>();
        foreach (byte[] row in rows)
        {
            ReadOnlySpan<uint> indices = RowSample.Indices(row);
            float[] unit = new float[indices.Length];
            VectorEncoder.Normalize(RowSample.Numbers(row).ToArray(), indices, weights, unit);
            for (int i = 0; i < unit.Length; i++)
            {
                ref (double Sum, double Squares) total = ref CollectionsMarshal.GetValueRefOrAddDefault(totals, (int)indices[i], out _);
                total = (total.Sum + unit[i], total.Squares + (unit[i] * unit[i]));
            }
        }

        return totals;
    }
}
