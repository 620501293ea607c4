using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using SignFull.Core.Common;

namespace SignFull.Core.Codings;

/// <summary>Packs and unpacks codes in the layout that <see cref="Codec"/> states.</summary>
internal static class CellKernels
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void PackSigns(ReadOnlySpan<float> x, Span<byte> code)
    {
        code.Clear();
        int j = 0;
        if (Vector128.IsHardwareAccelerated)
        {
            // A comparison and not the sign bit, since -0 counts as positive.
            ReadOnlySpan<Vector128<float>> quads = MemoryMarshal.Cast<float, Vector128<float>>(x);
            for (int at = 0; at < quads.Length / 2; at++, j += 8)
            {
                uint low = Vector128.GreaterThanOrEqual(quads[2 * at], Vector128<float>.Zero).ExtractMostSignificantBits();
                uint high = Vector128.GreaterThanOrEqual(quads[(2 * at) + 1], Vector128<float>.Zero).ExtractMostSignificantBits();
                code[at] = (byte)(low | (high << 4));
            }
        }

        for (; j < x.Length; j++)
        {
            code[j >> 3] |= (byte)((x[j] >= 0 ? 1 : 0) << (j & 7));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void PackCells(ReadOnlySpan<float> x, double[]? offsets, Quantizer cells, int bits, Span<byte> code)
    {
        int pending = 0, pendingBits = 0, at = 0;
        for (int j = 0; j < x.Length; j++)
        {
            pending |= cells.CellOf(x[j] + (offsets?[j] ?? 0)) << pendingBits;
            pendingBits += bits;
            if (pendingBits >= 8)
            {
                code[at++] = (byte)pending;
                (pending, pendingBits) = (pending >> 8, pendingBits - 8);
            }
        }

        if (pendingBits > 0)
        {
            code[at] = (byte)pending;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Unpack(ReadOnlySpan<byte> code, int bits, Span<int> cells, InstructionSet set)
    {
        int j = 0;
        if (set >= InstructionSet.Vector128)
        {
            // Eight cells fill `bits` bytes. Each 16-bit lane takes the two bytes that hold its cell; a multiplication
            // (SSE has no shift by lane) moves the cell to the top, and a shift brings it down alone.
            Vector128<ushort> first = Vector128<ushort>.Indices * (ushort)bits;
            Vector128<byte> pick = (((first >>> 3) * 0x101) + Vector128.Create((ushort)0x100)).AsByte();
            Vector128<ushort> lift = Vector128.ShuffleNative(Vector128.Create(0x0102040810204080UL).AsByte(), (first & Vector128.Create((ushort)7)).AsByte()).AsUInt16();
            lift = (lift & Vector128.Create((ushort)0xFF)) << (9 - bits);
            for (int at = 0; j + 8 <= cells.Length && at + sizeof(ulong) <= code.Length; j += 8, at += bits)
            {
                Vector128<byte> bytes = Vector128.CreateScalar(MemoryMarshal.Read<ulong>(code[at..])).AsByte();
                Vector128<ushort> lanes = (Vector128.ShuffleNative(bytes, pick).AsUInt16() * lift) >>> (16 - bits);
                Vector128.WidenLower(lanes).AsInt32().CopyTo(cells[j..]);
                Vector128.WidenUpper(lanes).AsInt32().CopyTo(cells[(j + 4)..]);
            }
        }

        for (; j < cells.Length; j++)
        {
            int at = (j * bits) >> 3, pair = code[at] | (at + 1 < code.Length ? code[at + 1] << 8 : 0);
            cells[j] = (pair >> ((j * bits) & 7)) & ((1 << bits) - 1);
        }
    }
}
