using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SignFull.Core.Estimators.Scorers;
using SignFull.Core.Projections;
using SignFull.Core.Search.Kernels;
using static SignFull.Core.Search.Kernels.BlockLayout;

namespace SignFull.Core.Search;

/// <summary>
/// The corrections of one block of trained sketches. An estimate is dots[Centroid] + Offset + Scale × T with Scale ≥ 0,
/// so the bound that the tables put on T bounds each row's estimate too.
/// </summary>
internal sealed class BlockCorrections(TableLayout layout)
{
    private readonly Correction[] _rows = new Correction[Rows];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(ReadOnlySpan<byte> block)
    {
        Span<byte> bytes = stackalloc byte[Correction.ByteCount];
        for (int row = 0, rows = block.Length / layout.ByteCount; row < rows; row++)
        {
            for (int i = 0, at = Offset(row, layout.SignBytes, layout.ByteCount); i < bytes.Length; i++, at += StripRows)
            {
                bytes[i] = block[at];
            }

            _rows[row] = Correction.Read(bytes);
        }
    }

    /// <summary>The rows of a strip whose estimates may reach the query's floor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ulong MayReachFloor(SignScan query, CostTables tables, ReadOnlySpan<byte> partials, int strip)
    {
        Span<ushort> sums = stackalloc ushort[StripRows];
        for (int row = 0; row < StripRows; row += Vector128<byte>.Count)
        {
            Vector128<ushort> lower = default, upper = default;
            for (int at = (strip * StripRows) + row; at < partials.Length; at += Rows)
            {
                var bytes = Vector128.Create(partials[at..]);
                lower += Vector128.WidenLower(bytes);
                upper += Vector128.WidenUpper(bytes);
            }

            lower.CopyTo(sums[row..]);
            upper.CopyTo(sums[(row + Vector128<ushort>.Count)..]);
        }

        ReadOnlySpan<float> dots = query.Trained!.Dots;
        ReadOnlySpan<Correction> rows = _rows.AsSpan(strip * StripRows, StripRows);
        double total = query.TotalWeight * (1 + QueryScan.Slack), perSum = 2 / tables.Scale, floor = query.Hits.Floor - (2 * TrainedScorer.Rounding);
        ulong reach = 0;
        for (int row = 0; row < StripRows; row++)
        {
            Correction correction = rows[row];
            if ((double)dots[correction.Centroid] + correction.Offset + (correction.Scale * (total - (perSum * sums[row]))) >= floor)
            {
                reach |= 1UL << row;
            }
        }

        return reach;
    }
}
