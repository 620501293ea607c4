using SignFull.Core.Common;

namespace SignFull.Core.Features.Vectors;

/// <summary>Each column's mean and standard deviation, for -Standardize. Columns past <see cref="Dimension"/> were all zero in the fit and stay as they are.</summary>
internal sealed class Standardization(double[] means, double[] deviations)
{
    /// <summary>Centring fills a sparse row in, so this bounds the size of every row.</summary>
    public const int MaxDimension = 1 << 16;

    // Keeps a wild value from overflowing when it is weighted; it rules the row either way.
    private const double MaxScore = 1e290;

    public static Standardization None { get; } = new([], []);

    public int Dimension => means.Length;

    private double[] Means => means;

    private double[] Deviations => deviations;

    public static Standardization Fit(byte[][] rows)
    {
        // Sums run over values divided by their column's largest, so that no magnitude overflows or vanishes.
        double[] largest = LargestByColumn(rows);
        double[] means = new double[largest.Length], deviations = new double[largest.Length];
        int[] filled = new int[largest.Length];
        ForEachEntry(rows, (column, value) =>
        {
            means[column] += value / largest[column];
            filled[column]++;
        });
        for (int column = 0; column < means.Length; column++)
        {
            // A lone row has no spread, and centring would erase it.
            means[column] = rows.Length > 1 ? means[column] / rows.Length : 0;
            deviations[column] = (rows.Length - filled[column]) * means[column] * means[column];
        }

        ForEachEntry(rows, (column, value) =>
        {
            double offset = (value / largest[column]) - means[column];
            deviations[column] += offset * offset;
        });
        for (int column = 0; column < means.Length; column++)
        {
            double deviation = Math.Sqrt(deviations[column] / rows.Length) * largest[column];
            deviations[column] = deviation > 0 ? deviation : largest[column] > 0 ? largest[column] : 1;
            means[column] *= largest[column];
        }

        return new(means, deviations);
    }

    public static Standardization Read(BinaryReader reader)
    {
        double[] means = reader.ReadDoubles(), deviations = reader.ReadDoubles();
        return means.Length == deviations.Length && Array.TrueForAll(means, double.IsFinite) && Array.TrueForAll(deviations, deviation => deviation > 0)
            ? new(means, deviations)
            : throw new InvalidDataException("The column means and deviations are not valid.");
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteDoubles(means);
        writer.WriteDoubles(deviations);
    }

    public bool SameAs(Standardization other) => means.AsSpan().SequenceEqual(other.Means) && deviations.AsSpan().SequenceEqual(other.Deviations);

    /// <summary>Turns the first <see cref="Dimension"/> values of a row into standard scores.</summary>
    public void Apply(Span<double> row)
    {
        for (int column = 0; column < Math.Min(means.Length, row.Length); column++)
        {
            double offset = row[column] - means[column];
            double score = double.IsFinite(offset) ? offset / deviations[column] : (row[column] / deviations[column]) - (means[column] / deviations[column]);
            row[column] = Math.Clamp(score, -MaxScore, MaxScore);
        }
    }

    private static double[] LargestByColumn(byte[][] rows)
    {
        long dimension = 0;
        foreach (byte[] row in rows)
        {
            dimension = Math.Max(dimension, RowSample.Indices(row)[^1] + 1L);
        }

        if (dimension > MaxDimension)
        {
            throw new SignFullException(ErrorId.LimitExceeded, Fault.Limit,
                $"-Standardize takes at most {MaxDimension} columns, since it makes sparse rows dense, but these rows have {dimension}. Leave it out.");
        }

        double[] largest = new double[dimension];
        ForEachEntry(rows, (column, value) => largest[column] = Math.Max(largest[column], Math.Abs(value)));
        return largest;
    }

    private static void ForEachEntry(byte[][] rows, Action<uint, double> visit)
    {
        foreach (byte[] row in rows)
        {
            ReadOnlySpan<double> numbers = RowSample.Numbers(row);
            ReadOnlySpan<uint> indices = RowSample.Indices(row);
            for (int i = 0; i < numbers.Length; i++)
            {
                visit(indices[i], numbers[i]);
            }
        }
    }
}
