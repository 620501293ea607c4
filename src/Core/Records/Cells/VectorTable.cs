using System.Numerics.Tensors;

namespace SignFull.Core.Records.Cells;

/// <summary>Vectors of one length, end to end. A batch takes the numbers as they lie, with no copy.</summary>
/// <param name="isSingle">The numbers were floats, and go back to the user as such.</param>
internal sealed class VectorTable(double[] numbers, int dimension, bool isSingle)
    : CellTable(Bare, numbers.Length / dimension)
{
    private static readonly ColumnSet Bare = new([ColumnSet.BareName], ColumnOrigin.Bare);

    /// <summary>The rows as a batch holds them; null if one may be at fault, so that each must be looked at.</summary>
    public NumberRows? AsRows(int expectedDimension)
    {
        if (dimension != expectedDimension || !TensorPrimitives.IsFiniteAll<double>(numbers))
        {
            return null;
        }

        int[] starts = new int[Count + 1];
        for (int row = 0; row <= Count; row++)
        {
            starts[row] = row * dimension;
        }

        return new(numbers, starts);
    }

    public override ReadOnlySpan<char> Text(int row, int column) => InvariantText.Of(Value(row, column));

    public override object? Value(int row, int column)
    {
        double[] vector = numbers[(row * dimension)..((row + 1) * dimension)];
        return isSingle ? Array.ConvertAll(vector, number => (float)number) : vector;
    }

    public override object? Typed(int row, int column) => Value(row, column);

    public override long SizeOf(int row) => 4L * dimension;
}
