using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SignFull.Core.Estimators;

namespace SignFull.Core.Search.Kernels;

/// <summary>
/// A query as byte tables whose sum over a code is at most Scale × M. For signs, M is the sum of |y| over those that
/// differ; for cells, the sum of their costs. Rounding, clipping and saturation all err downwards, so a row whose sum
/// is over the limit for some M is certainly over that M, and no other margin is needed.
/// </summary>
internal sealed class CostTables(TableLayout layout)
{
    /// <summary>The four entries of a step add up without overflow.</summary>
    private const ushort MaxEntry = 63;

    private const int FractionBits = 7;

    /// <summary>Where a group's even share of the mismatch of interest lies in its byte; the rest is room for uneven shares.</summary>
    private const int GroupShare = 190;

    /// <summary>For cells, where the mean of the costliest group lies in its byte.</summary>
    private const int CostliestShare = 240;

    private readonly AlignedBytes _entries = new(layout.Tables << layout.TableBits);

    public ReadOnlySpan<byte> Entries => _entries.Span;

    /// <summary>The M that the entries were scaled to resolve.</summary>
    public double Range { get; private set; }

    public double Scale { get; private set; }

    /// <summary>The greatest sum that a row with M at most this can have.</summary>
    public ushort Limit(double mismatch) => (ushort)Math.Clamp(mismatch * Scale, 0, ushort.MaxValue);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(ReadOnlySpan<float> y, double range)
    {
        Range = range;
        Scale = (layout.Groups == 1 ? byte.MaxValue - 1.0 : GroupShare * (double)layout.Steps / layout.GroupSteps) / range;
        double toFixedPoint = Scale * (1 << FractionBits);
        Span<byte> entries = _entries.Span;

        // Eight entries a vector: the low three index bits vary within it, and each further bit doubles the vectors.
        Span<Vector128<ushort>> sums = stackalloc Vector128<ushort>[1 << (layout.TableBits - 3)];
        for (int table = 0; table < layout.Tables; table++)
        {
            sums[0] = Vector128<ushort>.Zero;
            for (int bit = 0; bit < layout.TableBits; bit++)
            {
                int sign = layout.Sign(table, bit);
                float weight = sign < y.Length ? y[sign] : 0;
                int fixedPoint = int.CreateSaturating(Math.Abs(weight) * toFixedPoint);
                var cost = Vector128.Create((ushort)Math.Min(fixedPoint, (MaxEntry + 1) << FractionBits));
                Vector128<ushort> ifSet = cost & Vector128.Create((ushort)(BitConverter.SingleToInt32Bits(weight) >> 31));
                Vector128<ushort> ifClear = cost - ifSet;
                if (bit < 3)
                {
                    Vector128<ushort> indexBits = Vector128<ushort>.Indices & Vector128.Create((ushort)(1 << bit));
                    var isClear = Vector128.Equals(indexBits, Vector128<ushort>.Zero);
                    sums[0] += Vector128.ConditionalSelect(isClear, ifClear, ifSet);
                    continue;
                }

                for (int i = 0, half = 1 << (bit - 3); i < half; i++)
                {
                    sums[half + i] = sums[i] + ifSet;
                    sums[i] += ifClear;
                }
            }

            for (int i = 0; i < sums.Length; i += 2)
            {
                Vector128.Narrow(ToEntries(sums[i]), ToEntries(sums[i + 1])).CopyTo(entries[((table << layout.TableBits) + (8 * i))..]);
            }
        }
    }

    /// <returns>The greatest sum of a code that passes the test.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ushort Fill(CellTest test, CellLayout cells)
    {
        Scale = ScaleFor(test, cells);
        float scale = (float)(Scale * (1 - 1e-6)), most = layout.HasFullEntries ? byte.MaxValue : MaxEntry;
        Span<float> sums = stackalloc float[1 << layout.TableBits], costs = stackalloc float[1 << cells.Bits];
        for (int table = 0; table < layout.Tables; table++)
        {
            Scaled(test.Costs, cells.Projection(table, 0), cells.Count, scale, sums[..costs.Length]);

            // Each further slot multiplies the sums so far by its number of cells.
            for (int slot = 1, length = costs.Length; slot < cells.Slots; slot++, length <<= cells.Bits)
            {
                Scaled(test.Costs, cells.Projection(table, slot), cells.Count, scale, costs);
                for (int cell = costs.Length - 1; cell >= 0; cell--)
                {
                    Add(sums[..length], costs[cell], sums.Slice(cell * length, length));
                }
            }

            // Entries past the cells' own are never looked up.
            Span<byte> entries = _entries.Span.Slice(table << layout.TableBits, sums.Length);
            for (int i = 0; i < entries.Length; i += Vector512<float>.Count)
            {
                Vector512<int> whole = Vector512.ConvertToInt32Native(
                    Vector512.MinNative(Vector512.Create<float>(sums[i..]), Vector512.Create(most)));
                Vector256<short> halves = Vector256.Narrow(whole.GetLower(), whole.GetUpper());
                Vector128.Narrow(halves.GetLower(), halves.GetUpper()).AsByte().CopyTo(entries[i..]);
            }
        }

        return Limit(test.Budget);
    }

    /// <summary>
    /// As fine as leaves room in the byte of the costliest group, for unrelated rows or for those somewhat over the
    /// budget. A few projections carry much of the cost, so an even share for each group would clip just those that
    /// say most.
    /// </summary>
    private double ScaleFor(CellTest test, CellLayout cells)
    {
        int groupTables = layout.GroupSteps * (layout.Tables / layout.Steps);
        double total = 1e-20, costliest = 1e-20, group = 0;
        for (int table = 0; table < layout.Tables; table++)
        {
            group = table % groupTables == 0 ? 0 : group;
            for (int slot = 0; slot < cells.Slots && cells.Projection(table, slot) < cells.Count; slot++)
            {
                double cost = test.MeanCosts[cells.Projection(table, slot)];
                (total, group) = (total + cost, group + cost);
            }

            costliest = Math.Max(costliest, group);
        }

        return CostliestShare / (costliest * Math.Clamp(1.3 * test.Budget / total, 1e-3, 1));
    }

    /// <summary>One projection's cost for each cell; 0 if it is not among the first so many.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Scaled(CellValues costs, int projection, int count, float scale, Span<float> scaled)
    {
        for (int cell = 0; cell < scaled.Length; cell++)
        {
            scaled[cell] = projection < count ? scale * costs[projection, cell] : 0;
        }
    }

    /// <param name="values">A power of two long.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(ReadOnlySpan<float> values, float addend, Span<float> sums)
    {
        int at = 0;
        for (; at + Vector128<float>.Count <= values.Length; at += Vector128<float>.Count)
        {
            (Vector128.Create(values[at..]) + Vector128.Create(addend)).CopyTo(sums[at..]);
        }

        for (; at < values.Length; at++)
        {
            sums[at] = values[at] + addend;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<ushort> ToEntries(Vector128<ushort> sums) => Vector128.Min(sums >> FractionBits, Vector128.Create(MaxEntry));
}
