using System.Buffers.Binary;
using SignFull.Core.Common;
using SignFull.Core.Features.Text;
using SignFull.Core.Matching.Columns;

namespace SignFull.Core.Matching.Sketches;

/// <summary>
/// What a store keeps of one value: two bytes of its hash (0 for a blank), a byte for how much it says, a byte for
/// its counts, a byte of its given name or its numbers, for a name a byte of its initial, and then the signs of its
/// projections.
/// </summary>
internal readonly ref struct ColumnSketch(ReadOnlySpan<byte> bytes, ColumnKind kind)
{
    private const int OnlyInitial = 0x80;

    private readonly ReadOnlySpan<byte> _bytes = bytes;

    public bool IsBlank => _bytes.IsEmpty || Hash == 0;

    public ushort Hash => BinaryPrimitives.ReadUInt16LittleEndian(_bytes);

    public float Bits => Math.Max(_bytes[2] * _bytes[2] / 32f, 0.1f);

    public int WordCount => (_bytes[3] >> 4) + 1;

    /// <summary>How many sampled rows have the value, rounded down to a power of two.</summary>
    public int Count => 1 << (_bytes[3] & 15);

    /// <summary>0 where the value has nothing of the kind.</summary>
    public byte Mark => _bytes[4];

    /// <summary>Of a name: seven bits of the given name's first letter.</summary>
    public int Initial => _bytes[5] & ~OnlyInitial;

    /// <summary>Of a name: whether that letter is all there is of the given name.</summary>
    public bool IsOnlyInitial => (_bytes[5] & OnlyInitial) != 0;

    public ReadOnlySpan<byte> Signs => _bytes[HeadBytes(kind)..];

    public static int HeadBytes(ColumnKind kind) => MarksNames(kind) ? 6 : 5;

    public static void WriteHead(Span<byte> bytes, Field field, ColumnKind kind)
    {
        BinaryPrimitives.WriteUInt16LittleEndian(bytes, (ushort)Math.Max(field.Hash >> 16, 1));
        bytes[2] = (byte)Math.Min(MathF.Round(MathF.Sqrt(32 * field.Bits)), byte.MaxValue);
        bytes[3] = (byte)(((Math.Min(field.Words.Length, 16) - 1) << 4) | Math.Min(int.Log2(field.Count), 15));
        bytes[4] = MarkOf(field, kind);
        if (MarksNames(kind))
        {
            int at = Array.FindIndex(field.Words, word => word.Name > 0 || word.Length == 1);
            Word given = field.Words[Math.Max(at, 0)];
            char letter = field.TextOf(given)[0];
            bool isOnlyInitial = given.Length == 1 && !GramCutter.IsUnspaced(letter);
            bytes[5] = (byte)((letter % OnlyInitial) | (isOnlyInitial ? OnlyInitial : 0));
        }
    }

    public static bool MarksNames(ColumnKind kind) => kind is ColumnKind.GivenName or ColumnKind.FullName;

    private static byte MarkOf(Field field, ColumnKind kind)
    {
        ulong sum = 0;
        foreach (Word word in field.Words)
        {
            if (MarksNames(kind) && word.Name > 0)
            {
                return (byte)((Mix.At(0, (ulong)GivenNames.FamilyOf(word.Name)) % 255) + 1);
            }

            sum += !MarksNames(kind) && (word.HasDigits || word.Role == WordRole.Generation) ? word.Hash : 0;
        }

        return (byte)(sum == 0 ? 0 : (sum % 255) + 1);
    }
}
