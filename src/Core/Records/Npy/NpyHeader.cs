using System.Globalization;
using System.Text;
using static System.FormattableString;

namespace SignFull.Core.Records.Npy;

/// <summary>
/// The start of a NumPy file: a magic string, a version, a length, and then a Python literal such as
/// <c>{'descr': '&lt;f4', 'fortran_order': False, 'shape': (60000, 784), }</c>.
/// </summary>
/// <param name="Type">NumPy's code for the kind and size of a number, such as f4.</param>
/// <param name="RowShape">The axes of one row, which are flattened.</param>
internal sealed record NpyHeader(string Type, bool IsBigEndian, bool IsFortranOrder, long RowCount, int[] RowShape)
{
    public const string Kind = "NumPy file";

    private const int MaxLength = 1 << 16;

    private static readonly string[] Types = ["f2", "f4", "f8", "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8", "b1"];

    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public int ItemSize => Type[1] - '0';

    public int Dimension { get; } = RowShape.Aggregate(1, (product, length) => product * length);

    /// <summary>Leaves the stream at the first number.</summary>
    public static NpyHeader Read(Stream stream, string path)
    {
        string literal = ReadLiteral(stream);
        string description = ValueOf(literal, "descr", '\'', '\'') ?? "";
        if (description is not ['<' or '>' or '|' or '=', .. string type] || !Types.Contains(type))
        {
            throw FormatErrors.Unsupported(path,
                "holds text, records or Python objects, not an array of real numbers. "
                + "Save it with dtype float32, or as CSV.");
        }

        string tuple = ValueOf(literal, "shape", '(', ')') ?? "";
        string[] axes = tuple.Split([',', ' ', 'L'], StringSplitOptions.RemoveEmptyEntries);
        long[] shape = Array.ConvertAll(axes, axis => long.Parse(axis, NumberStyles.None, CultureInfo.InvariantCulture));

        // An array with one axis is one vector.
        long[] rowShape = shape.Length > 1 ? shape[1..] : shape;
        double dimension = rowShape.Aggregate(1.0, (product, length) => product * length);
        if (shape.Length == 0 || dimension == 0)
        {
            throw FormatErrors.Unsupported(path, "holds no vectors. Save an array with a row for each vector.");
        }

        if (dimension > InputLimits.RowLength)
        {
            string problem = Invariant($"A row of '{path}' has more than {InputLimits.RowLength:N0} numbers, the limit.");
            throw InputLimits.Exceeded($"{problem} Save an array with a row for each vector.", path);
        }

        bool isFortranOrder = After(literal, "fortran_order").StartsWith("True", StringComparison.Ordinal);
        long rowCount = shape.Length > 1 ? shape[0] : 1;
        return new(type, description[0] == '>', isFortranOrder, rowCount, [.. rowShape.Select(axis => (int)axis)]);
    }

    private static string ReadLiteral(Stream stream)
    {
        using var reader = new BinaryReader(stream, Encoding.Latin1, leaveOpen: true);
        stream.Position = Magic.Length;
        int major = reader.ReadByte();
        reader.ReadByte();
        uint length = major == 1 ? reader.ReadUInt16() : reader.ReadUInt32();
        byte[] text = length <= MaxLength ? new byte[length] : throw new InvalidDataException("Its header is too long.");
        stream.ReadExactly(text);
        return Encoding.Latin1.GetString(text).Replace('"', '\'');
    }

    /// <summary>The literal from the value of a key onward.</summary>
    private static string After(string literal, string key) =>
        literal.IndexOf($"'{key}'", StringComparison.Ordinal) is >= 0 and int at
            ? literal[(at + key.Length + 2)..].TrimStart(' ', ':')
            : throw new InvalidDataException($"Its header has no {key}.");

    /// <summary>The value of a key, without the marks around it; null if it has other marks.</summary>
    private static string? ValueOf(string literal, string key, char open, char close)
    {
        string rest = After(literal, key);
        return rest.StartsWith(open) ? rest[1..rest.IndexOf(close, 1)] : null;
    }
}
