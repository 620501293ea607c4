using System.Buffers.Binary;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using SignFull.Core.Common;

namespace SignFull.Core.Codings;

/// <summary>
/// Turns k projected values into a code and back. Value j takes bits j * b to j * b + b - 1, counted from the low bit
/// of the first byte: its cell, numbered from the lowest, or for Full a 32-bit float. Spare bits are 0.
/// </summary>
internal sealed class Codec
{
    private const ulong OffsetStream = 0x4F66667365747321;

    private readonly double[]? _offsets;

    /// <param name="seed">The matrix's seed, from which UniformOffset draws its offsets.</param>
    public Codec(Coding coding, int projectionCount, long seed)
    {
        (Coding, ProjectionCount, ByteCount) = (coding, projectionCount, (int)coding.ByteCount(projectionCount));
        if (coding is { Kind: CodingKind.UniformOffset, BinWidth: double width })
        {
            ulong key = Mix.Scramble((ulong)seed ^ OffsetStream);
            _offsets = new double[projectionCount];
            for (int j = 0; j < projectionCount; j++)
            {
                _offsets[j] = width * Mix.ToUnit(Mix.At(key, (ulong)j));
            }
        }
    }

    public Coding Coding { get; }

    public int ProjectionCount { get; }

    public int ByteCount { get; }

    public void Encode(ReadOnlySpan<float> x, Span<byte> code)
    {
        x = x[..ProjectionCount];
        code = code[..ByteCount];
        if (Coding.IsSign)
        {
            CellKernels.PackSigns(x, code);
        }
        else if (Coding.Kind == CodingKind.Full)
        {
            for (int j = 0; j < x.Length; j++)
            {
                // Adding 0 turns -0 into 0, so that equal values have equal codes.
                BinaryPrimitives.WriteSingleLittleEndian(code[(j * sizeof(float))..], x[j] + 0f);
            }
        }
        else
        {
            CellKernels.PackCells(x, _offsets, Coding.Cells, Coding.Bits, code);
        }
    }

    public byte[] Encode(ReadOnlySpan<float> x)
    {
        var code = new byte[ByteCount];
        Encode(x, code);
        return code;
    }

    /// <summary>The cell of each projection. Not for Full.</summary>
    public void ReadCells(ReadOnlySpan<byte> code, Span<int> cells) =>
        CellKernels.Unpack(code[..ByteCount], Coding.Bits, cells[..ProjectionCount], InstructionSets.Best);

    public int[] ReadCells(ReadOnlySpan<byte> code)
    {
        var cells = new int[ProjectionCount];
        ReadCells(code, cells);
        return cells;
    }

    /// <summary>The values of a Full code. Every platform that PowerShell runs on is little-endian.</summary>
    public ReadOnlySpan<float> ReadValues(ReadOnlySpan<byte> code) => MemoryMarshal.Cast<byte, float>(code[..ByteCount]);

    /// <summary>Whether <see cref="Encode(ReadOnlySpan{float})"/> could have written the first <see cref="ByteCount"/> bytes.</summary>
    public bool IsValid(ReadOnlySpan<byte> code)
    {
        if (Coding.Kind == CodingKind.Full)
        {
            return TensorPrimitives.IsFiniteAll(ReadValues(code));
        }

        int usedBits = ((ProjectionCount * Coding.Bits) - 1) % 8 + 1;
        return code[ByteCount - 1] >> usedBits == 0
            && (Coding.Cells.Count == 1 << Coding.Bits || !ReadCells(code).ContainsAnyExceptInRange(0, Coding.Cells.Count - 1));
    }
}
