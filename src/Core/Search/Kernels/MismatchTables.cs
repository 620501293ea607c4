using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SignFull.Core.Search.Kernels;

/// <summary>
/// A query as byte tables whose sum over a code is at most Scale × M, where M is the sum of |y| over the signs that
/// differ. Rounding, clipping and saturation all err downwards, so a row whose sum is over the limit for some M is
/// certainly over that M, and no other margin is needed.
/// </summary>
internal sealed class MismatchTables(TableLayout layout)
{
    /// <summary>The four entries of a step add up without overflow.</summary>
    private const ushort MaxEntry = 63;

    private const int FractionBits = 7;

    /// <summary>Where a group's even share of the mismatch of interest lies in its byte; the rest is room for uneven shares.</summary>
    private const int GroupShare = 190;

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
                var cost = Vector128.Create((ushort)Math.Min(int.CreateSaturating(Math.Abs(weight) * toFixedPoint), (MaxEntry + 1) << FractionBits));
                Vector128<ushort> ifSet = cost & Vector128.Create((ushort)(BitConverter.SingleToInt32Bits(weight) >> 31)), ifClear = cost - ifSet;
                if (bit < 3)
                {
                    var isClear = Vector128.Equals(Vector128<ushort>.Indices & Vector128.Create((ushort)(1 << bit)), Vector128<ushort>.Zero);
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<ushort> ToEntries(Vector128<ushort> sums) => Vector128.Min(sums >> FractionBits, Vector128.Create(MaxEntry));
}
