using System.Globalization;
using System.Numerics.Tensors;
using System.Text;

namespace SignFull.Core.Codings;

/// <summary>
/// A code as the features of a LIBSVM row, as in section 6 of the coding paper: each projection gets one feature for each
/// cell, of which its own is set, and the row has length 1. So the dot product of two rows is their share of equal cells.
/// </summary>
internal static class FeatureLine
{
    /// <summary>Appends " index:value" for each feature, counting from 1. A Full code gives its values, scaled to length 1.</summary>
    public static void Append(StringBuilder line, Codec codec, ReadOnlySpan<byte> code)
    {
        if (codec.Coding == Coding.Full)
        {
            ReadOnlySpan<float> values = codec.ReadValues(code);
            float norm = Math.Max(TensorPrimitives.Norm(values), float.Epsilon);
            for (int j = 0; j < values.Length; j++)
            {
                line.Append(CultureInfo.InvariantCulture, $" {j + 1}:{values[j] / norm:G6}");
            }

            return;
        }

        string value = (1 / Math.Sqrt(codec.ProjectionCount)).ToString("G7", CultureInfo.InvariantCulture);
        int first = 1;
        foreach (int cell in codec.ReadCells(code))
        {
            line.Append(CultureInfo.InvariantCulture, $" {first + cell}:{value}");
            first += codec.Coding.Cells.Count;
        }
    }
}
