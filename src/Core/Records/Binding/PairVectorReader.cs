using System.Runtime.CompilerServices;
using SignFull.Core.Common;
using SignFull.Core.Records.Cells;
using SignFull.Core.Records.Numbers;
using static System.FormattableString;

namespace SignFull.Core.Records.Binding;

/// <summary>Sparse vectors as LIBSVM writes them: index:value pairs, in any order.</summary>
internal sealed class PairVectorReader : VectorReader
{
    private readonly uint _firstIndex = 1;

    public PairVectorReader(Shape shape, double? missing, Sample sample, Work work)
        : base(shape, missing)
    {
        if (sample.Rows.Exists(row => HasIndexZero(sample.Table.Text(row, shape.Columns[0]))))
        {
            _firstIndex = 0;
            work.Warn($"The indices in {sample.Name} start at 0, not at 1 as LIBSVM's do, and are read so. Rows to be compared with them must come from a file that uses index 0 too.");
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override RowFault? ReadRow(CellTable table, int row, PooledList<double> values, PooledList<uint> indices)
    {
        int column = Shape.Columns[0], start = values.Count;
        ulong limit = Shape.Dimension > 0 ? (ulong)Shape.Dimension : InputLimits.SparseIndex, next = 0;
        bool isRising = true;
        for (ReadOnlySpan<char> rest = table.Text(row, column); !rest.IsEmpty;)
        {
            ReadOnlySpan<char> pair = rest.IndexOfAny(' ', '\t') is >= 0 and int space ? rest[..space] : rest;
            rest = rest[Math.Min(pair.Length + 1, rest.Length)..];
            int digits = 0;
            ulong index = 0;
            for (; digits < pair.Length && char.IsAsciiDigit(pair[digits]); digits++)
            {
                index = Math.Min((index * 10) + pair[digits] - '0', 1UL << 40);
            }

            if (digits == 0 || digits == pair.Length || pair[digits] != ':')
            {
                if (pair.IsEmpty || pair.StartsWith("qid:"))
                {
                    continue;
                }

                return new(row, ErrorId.InvalidNumber, $"{RowFault.Quote(pair)} is not an index:value pair. Correct or remove it.", column);
            }

            if (index - _firstIndex >= limit)
            {
                return OutOfRange(pair[..digits], index, row);
            }

            NumberProblem problem = NumberText.Read(pair[(digits + 1)..], DecimalMark.Either, out double value);
            if (!TryAdd(problem, value, values))
            {
                return Describe(problem, pair[(digits + 1)..], row, column, (long)index);
            }

            indices.Add((uint)(index - _firstIndex));
            isRising &= index >= next;
            next = index + 1;
        }

        return isRising ? null : Sort(indices.Span[start..], values.Span[start..], row);
    }

    private static bool HasIndexZero(ReadOnlySpan<char> pairs) => pairs.StartsWith("0:") || pairs.Contains(" 0:", StringComparison.Ordinal);

    private RowFault? Sort(Span<uint> indices, Span<double> values, int row)
    {
        indices.Sort(values);
        for (int i = 1; i < indices.Length; i++)
        {
            if (indices[i] == indices[i - 1])
            {
                return new(row, ErrorId.InvalidNumber, Invariant($"Index {indices[i] + _firstIndex} is there twice. Remove one."), Shape.Columns[0]);
            }
        }

        return null;
    }

    private RowFault OutOfRange(ReadOnlySpan<char> text, ulong index, int row) =>
        index == 0 ? new(row, ErrorId.InvalidNumber, "It has index 0, but the rows before it count from 1, as LIBSVM does. Add 1 to every index in the file.", Shape.Columns[0])
        : Shape.Dimension > 0 ? new(row, ErrorId.DimensionMismatch, Invariant($"Index {RowFault.Quote(text)} is past the dimension, {Shape.Dimension}. Use a larger -Dimension, or a matrix made for these rows."), Shape.Columns[0])
        : new(row, ErrorId.LimitExceeded, Invariant($"Index {RowFault.Quote(text)} is past the limit, {InputLimits.SparseIndex:N0}. Number the features more densely."), Shape.Columns[0]);
}
