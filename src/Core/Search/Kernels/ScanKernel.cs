using System.Runtime.Intrinsics;
using SignFull.Core.Common;

namespace SignFull.Core.Search.Kernels;

/// <summary>The loops that read a block of sign codes, in one instruction set.</summary>
internal abstract class ScanKernel
{
    /// <summary>How many queries share each load in <see cref="Sum"/>.</summary>
    public const int QueryGroup = 4;

    /// <summary>The length of one bit plane: a bit for each row of a block.</summary>
    public const int PlaneBytes = BlockLayout.Rows / 8;

    /// <summary>The bits of a code that one look-up takes.</summary>
    public abstract int TableBits { get; }

    public static ScanKernel For(InstructionSet set) => set switch
    {
        InstructionSet.Avx512 => new VectorKernel<Lanes512, Vector512<byte>>(),
        InstructionSet.Avx2 => new VectorKernel<Lanes256, Vector256<byte>>(),
        InstructionSet.Vector128 => new VectorKernel<Lanes128, Vector128<byte>>(),
        _ => new ScalarKernel(),
    };

    /// <summary>Looks every row up in each query's tables, and writes <see cref="TableLayout.PartialBytes"/> for each query in turn.</summary>
    public abstract void Sum(ReadOnlySpan<byte> block, TableLayout layout, ReadOnlySpan<MismatchTables> queries, Span<byte> partials);

    /// <summary>
    /// Moves <paramref name="strip"/> on to the first strip before <paramref name="end"/> that has rows whose partial
    /// sums add up to at most the limit, and returns those rows; 0 if there is none.
    /// </summary>
    public abstract ulong NextWithin(ReadOnlySpan<byte> partials, ushort limit, ref int strip, int end);

    /// <summary>Writes two bit planes for each sign j: plane 2j has the rows in which it is set, and plane 2j + 1 the others.</summary>
    public abstract void Transpose(ReadOnlySpan<byte> block, TableLayout layout, Span<byte> planes);

    /// <summary>
    /// Takes out of <paramref name="rows"/> each row that, for some stage s, is in more than cutoffs[s] of the first
    /// 32 × 2^s chosen planes. There are at most four stages, and cutoffs[0] is below 32.
    /// </summary>
    /// <param name="chosen">Where each plane starts in <paramref name="planes"/>.</param>
    public abstract void Sieve(ReadOnlySpan<byte> planes, ReadOnlySpan<int> chosen, ReadOnlySpan<byte> cutoffs, Span<ulong> rows);
}
