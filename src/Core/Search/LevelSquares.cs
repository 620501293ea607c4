using System.Runtime.CompilerServices;
using SignFull.Core.Codings;
using SignFull.Core.Estimators;
using static SignFull.Core.Search.Kernels.BlockLayout;

namespace SignFull.Core.Search;

/// <summary>Measures how long the codes of a set are, for the estimators that divide by that.</summary>
internal static class LevelSquares
{
    /// <summary>As a share of the greatest sum that any code could have, more than rounding can move one.</summary>
    private const double Margin = 1e-5;

    /// <summary>It holds every row that can match, and may be a hair wider.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static SquaresRange RangeOf(SketchSet stored)
    {
        (CellTest squares, int byteCount) = (SumOfSquares(stored.Sketcher.Codec), stored.Sketcher.ByteCount);
        ulong[] live = stored.CopyLiveRows();
        byte[] code = new byte[byteCount];
        (double least, double most) = (double.MaxValue, 0);
        for (int block = 0; block < stored.BlockCount; block++)
        {
            ReadOnlySpan<byte> codes = stored.Block(block);
            for (int row = 0, rows = stored.RowsIn(block); row < rows; row++)
            {
                if ((live[(block * Strips) + (row / StripRows)] & (1UL << row)) != 0)
                {
                    Read(codes, row, code);
                    double sum = squares.Surplus(code);
                    (least, most) = (double.MinNative(least, sum), double.MaxNative(most, sum));
                }
            }
        }

        double margin = Margin * squares.Budget;
        return new(Math.Max(Math.Min(least, most) - margin, 0), most + margin);
    }

    /// <summary>A test whose surplus is that sum.</summary>
    private static CellTest SumOfSquares(Codec codec)
    {
        (var gains, float[] levels) = (new CellValues(codec), codec.Coding.Cells.UnitLevels());
        for (int cell = 0; cell < codec.Coding.Cells.Count; cell++)
        {
            for (int j = 0; j < codec.ProjectionCount; j++)
            {
                gains[j, cell] = levels[cell] * levels[cell];
            }
        }

        return new(codec, gains, needed: 0);
    }
}
