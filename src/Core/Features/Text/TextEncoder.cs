using SignFull.Core.Records;

namespace SignFull.Core.Features.Text;

/// <summary>Text rows to unit vectors of weighted grams.</summary>
internal static class TextEncoder
{
    public static VectorBatch Encode(RowBatch rows, ReadOnlySpan<int> which, ColumnWeights columns, GramWeights weights)
    {
        var builder = new SparseBuilder(which.Length);
        var cutter = new GramCutter();
        var entries = new List<ulong>();
        foreach (int row in which)
        {
            entries.Clear();
            for (int column = 0; column < rows.Layout.Columns!.Count && !rows.IsUnreadable(row); column++)
            {
                foreach (uint gram in columns[column] > 0 ? cutter.Cut(rows.Text(row, column), false) : [])
                {
                    entries.Add(((ulong)gram << 32) | BitConverter.SingleToUInt32Bits((float)(weights[gram] * columns[column])));
                }
            }

            entries.Sort();
            builder.Reserve(entries.Count, out Span<uint> features, out Span<float> values);
            int count = 0;
            double squares = 0;
            for (int i = 0; i < entries.Count; count++)
            {
                double sum = 0;
                for (features[count] = (uint)(entries[i] >> 32); i < entries.Count && entries[i] >> 32 == features[count]; i++)
                {
                    double weight = BitConverter.UInt32BitsToSingle((uint)entries[i]);
                    sum += weight * weight;
                }

                values[count] = (float)Math.Sqrt(sum);
                squares += sum;
            }

            foreach (ref float value in values[..count])
            {
                value = (float)(value / Math.Sqrt(squares));
            }

            builder.EndRow(count);
        }

        return builder.Finish();
    }
}
