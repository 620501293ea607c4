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

    /// <param name="cellBits">The bits of one projection.</param>
    public static ScanKernel For(InstructionSet set, int signCount, int cellBits = 1) => set switch
    {
        InstructionSet.Avx512 when cellBits == 4 => new VectorKernel<Lanes512<FourBits>, Vector512<byte>>(),

        // Its steps read three bytes, which a shorter code does not have.
        InstructionSet.Avx512 when signCount > 16 => new VectorKernel<Lanes512<SixBits>, Vector512<byte>>(),
        InstructionSet.Avx512 or InstructionSet.Avx2 => new VectorKernel<Lanes256, Vector256<byte>>(),
        InstructionSet.Vector128 => new VectorKernel<Lanes128, Vector128<byte>>(),
        _ => new ScalarKernel(),
    };

    /// <summary>Looks every row up in each query's tables, and writes <see cref="TableLayout.PartialBytes"/> for each query in turn.</summary>
    public abstract void Sum(
        ReadOnlySpan<byte> block, TableLayout layout, ReadOnlySpan<CostTables> queries, Span<byte> partials);

    /// <summary>
    /// Moves <paramref name="strip"/> on to the first strip before <paramref name="end"/> that has rows whose partial
    /// sums add up to at most the limit, and returns those rows; 0 if there is none.
    /// </summary>
    public abstract ulong NextWithin(ReadOnlySpan<byte> partials, ushort limit, ref int strip, int end);

    /// <summary><see cref="Sum"/> and then the other overload, in one pass over any number of strips.</summary>
    public abstract ulong NextWithin(
        ReadOnlySpan<byte> strips, TableLayout layout, CostTables tables, ushort limit, ref int strip);

    /// <summary>Writes two bit planes for each sign j: plane 2j has the rows in which it is set, and plane 2j + 1 the others.</summary>
    public abstract void Transpose(ReadOnlySpan<byte> block, TableLayout layout, Span<byte> planes);

    /// <summary>
    /// Keeps each of the rows that, at every stage s, is in at most cutoffs[s] of the first 32 × 2^s chosen planes,
    /// and says whether any was kept. There are at most four stages, and cutoffs[0] is below 32.
    /// </summary>
    /// <param name="chosen">Where each plane starts in <paramref name="planes"/>.</param>
    public abstract bool Sieve(ReadOnlySpan<byte> planes, ReadOnlySpan<int> chosen, ReadOnlySpan<byte> cutoffs, ReadOnlySpan<ulong> rows, Span<ulong> kept);
}
