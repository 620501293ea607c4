using System.Buffers;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using SignFull.Core.Common;
using SignFull.Core.Records.Cells;

namespace SignFull.Core.Records.Npy;

/// <summary>A NumPy array, each of whose rows is a vector.</summary>
internal sealed class NpyFile
{
    private const int NumbersPerTable = 1 << 20;

    private readonly Stream _stream;
    private readonly string _path;
    private readonly Work _work;
    private readonly NpyHeader _header;
    private readonly long _start;

    /// <param name="stream">Can seek.</param>
    public NpyFile(Stream stream, string path, Work work)
    {
        (_stream, _path, _work) = (stream, path, work);
        _header = FormatErrors.Guard(NpyHeader.Kind, path, () => NpyHeader.Read(stream, path));
        _start = stream.Position;
    }

    private int RowBytes => _header.Dimension * _header.ItemSize;

    public IEnumerable<Func<CellTable>> Tables()
    {
        CheckLength();
        int full = Math.Clamp(NumbersPerTable / _header.Dimension, 1, CellTable.FullCount);
        for (long first = 0; first < _header.RowCount; first += full)
        {
            _work.Progress("Reading rows", first, _header.RowCount);
            int count = (int)Math.Min(full, _header.RowCount - first);
            byte[] bytes = FormatErrors.Guard(NpyHeader.Kind, _path, () => ReadRows(first, count));
            yield return () => Decode(bytes, count);
        }
    }

    private static void Widen<T>(Span<byte> bytes, Span<double> numbers)
        where T : unmanaged, INumberBase<T> =>
        TensorPrimitives.ConvertTruncating<T, double>(MemoryMarshal.Cast<byte, T>(bytes), numbers);

    private void CheckLength()
    {
        Int128 surplus = _stream.Length - _start - ((Int128)_header.RowCount * RowBytes);
        if (surplus < 0)
        {
            throw FormatErrors.Damaged(NpyHeader.Kind, _path);
        }

        if (surplus > 0)
        {
            _work.Warn($"'{_path}' goes on after its first array, and the rest is not read. Save all rows as one array.");
        }
    }

    /// <returns>A rented array.</returns>
    private byte[] ReadRows(long first, int count)
    {
        byte[] bytes = ArrayPool<byte>.Shared.Rent(count * RowBytes);
        if (!_header.IsFortranOrder || _header.RowCount == count)
        {
            _stream.ReadExactly(bytes, 0, count * RowBytes);
            return bytes;
        }

        // The file holds one whole column after another, and these rows have a piece of each.
        int piece = count * _header.ItemSize;
        for (int column = 0; column < _header.Dimension; column++)
        {
            _stream.Position = _start + (((column * _header.RowCount) + first) * _header.ItemSize);
            _stream.ReadExactly(bytes, column * piece, piece);
        }

        return bytes;
    }

    private VectorTable Decode(byte[] rented, int count)
    {
        Span<byte> bytes = rented.AsSpan(0, count * RowBytes);
        for (int at = 0; _header.IsBigEndian && at < bytes.Length; at += _header.ItemSize)
        {
            bytes.Slice(at, _header.ItemSize).Reverse();
        }

        double[] numbers = GC.AllocateUninitializedArray<double>(count * _header.Dimension);
        Action<Span<byte>, Span<double>> widen = _header.Type switch
        {
            "f2" => Widen<Half>,
            "f4" => Widen<float>,
            "f8" => Widen<double>,
            "i1" => Widen<sbyte>,
            "i2" => Widen<short>,
            "i4" => Widen<int>,
            "i8" => Widen<long>,
            "u2" => Widen<ushort>,
            "u4" => Widen<uint>,
            "u8" => Widen<ulong>,
            _ => Widen<byte>,
        };
        widen(bytes, numbers);
        ArrayPool<byte>.Shared.Return(rented);
        numbers = _header.IsFortranOrder ? ByRow(numbers, count) : numbers;
        return new(numbers, _header.Dimension, isSingle: _header.Type is "f2" or "f4");
    }

    /// <summary>Turns numbers whose first axis runs fastest into rows whose last axis does.</summary>
    private double[] ByRow(double[] byColumn, int count)
    {
        int dimension = _header.Dimension;
        double[] byRow = new double[byColumn.Length];
        for (int column = 0; column < dimension; column++)
        {
            int place = 0, rest = column;
            foreach (int length in _header.RowShape)
            {
                (place, rest) = ((place * length) + (rest % length), rest / length);
            }

            for (int row = 0; row < count; row++)
            {
                byRow[(row * dimension) + place] = byColumn[(column * count) + row];
            }
        }

        return byRow;
    }
}
