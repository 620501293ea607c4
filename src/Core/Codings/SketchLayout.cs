using System.Globalization;
using System.IO.Hashing;
using System.Text;
using SignFull.Core.Records;

namespace SignFull.Core.Codings;

/// <summary>
/// What a sketch remembers of the columns it came from, since an unfitted matrix takes any rows. It is written on every
/// sketch, so it is short: "Text Name|City", "Vector 32", or with a hash in place of names, "Vector 784 #1f2e3d4c".
/// </summary>
/// <param name="Names">Kept only for text, and only if short.</param>
/// <param name="Hash">Of the names in order, whatever their case; null where there were none.</param>
internal sealed record SketchLayout(RowKind Kind, int Dimension, IReadOnlyList<string>? Names, string? Hash)
{
    private const int MaxNamesLength = 200;

    /// <summary>What the reader should line queries up with. It leaves the dimension open, so that the queries show their own.</summary>
    public RowLayout? Expected => Kind == RowKind.Text && Names is null ? null : new(Kind, Names, 0);

    /// <param name="withNames">False where the matrix knows them.</param>
    public static SketchLayout Of(RowLayout layout, bool withNames = true) => new(
        layout.Kind,
        layout.Dimension,
        withNames && layout is { Kind: RowKind.Text, Columns: { } names } && names.Sum(name => name.Length + 1) <= MaxNamesLength ? names : null,
        layout.Columns is null ? null : HashOf(layout.Columns));

    /// <summary>The inverse of <see cref="ToString"/>; null for anything else.</summary>
    public static SketchLayout? Parse(string text)
    {
        switch (text.Split(' '))
        {
            case [nameof(RowKind.Text), ['#', ..] hash]:
                return new(RowKind.Text, 0, null, hash);
            case [nameof(RowKind.Text), string joined]:
                string[] names = Array.ConvertAll(joined.Split('|'), Uri.UnescapeDataString);
                return new(RowKind.Text, 0, names, HashOf(names));
            case [nameof(RowKind.Vector), string size, .. ([] or [['#', ..]]) and var hash] when int.TryParse(size, NumberStyles.None, CultureInfo.InvariantCulture, out int dimension):
                return new(RowKind.Vector, dimension, null, hash.FirstOrDefault());
            default:
                return null;
        }
    }

    /// <summary>Says how other rows differ so that a cosine with these would mean nothing; null if they do not.</summary>
    /// <param name="byPosition">Whether the user has said which columns go together, so that names do not matter.</param>
    public string? Difference(SketchLayout other, bool byPosition = false) =>
        Kind != other.Kind ? $"As ({Kind}, not {other.Kind})"
        : Dimension != other.Dimension && Dimension > 0 && other.Dimension > 0 ? FormattableString.Invariant($"Dimension ({Dimension}, not {other.Dimension})")
        : byPosition || Hash is null || other.Hash is null || Hash == other.Hash || (Names is [_] && other.Names is [_]) ? null
        : Names is not null && other.Names is not null ? $"Property ({string.Join(", ", Names)}, not {string.Join(", ", other.Names)})"
        : "Property (other columns, or the same in another order)";

    public override string ToString() => Kind == RowKind.Vector
        ? FormattableString.Invariant($"{Kind} {Dimension} {Hash}").TrimEnd()
        : $"{Kind} {(Names is null ? Hash : string.Join('|', Names.Select(Uri.EscapeDataString)))}";

    // Only ASCII letters are folded: other casing rules change from one Unicode version to the next.
    private static string HashOf(IEnumerable<string> names)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(string.Join('\0', names));
        foreach (ref byte letter in bytes.AsSpan())
        {
            letter |= (byte)(char.IsAsciiLetterUpper((char)letter) ? 0x20 : 0);
        }

        return "#" + XxHash32.HashToUInt32(bytes).ToString("x8", CultureInfo.InvariantCulture);
    }
}
