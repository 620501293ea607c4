using System.Runtime.CompilerServices;

namespace SignFull.Core.Features.Text;

/// <summary>Folds case, accents and width, and reduces each run of spaces and punctuation to one space.</summary>
internal static class TextFolder
{
    /// <summary>The most code points that one UTF-16 unit can become.</summary>
    public const int MaxGrowth = 3;

    private const int Space = ' ';

    // By ASCII code: its folded form, or a space for what only separates words.
    private static ReadOnlySpan<byte> Ascii =>
        "                                "u8 + "   #$%     +    0123456789  <=> "u8 + " abcdefghijklmnopqrstuvwxyz     "u8 + " abcdefghijklmnopqrstuvwxyz     "u8;

    /// <summary>Writes a cell's code points, with a space before and after each word, and returns their number: 1 for a cell with no words.</summary>
    /// <param name="folded">Has room for <see cref="MaxGrowth"/> times the text, and two more.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Fold(ReadOnlySpan<char> text, bool keepPunctuation, Span<int> folded)
    {
        folded[0] = Space;
        int count = 1, last = Space;
        for (int i = 0; i < text.Length; i++)
        {
            int point = text[i];
            if (point < 0x80 && !keepPunctuation)
            {
                point = Ascii[point];
                folded[count] = point;
                count += ((point ^ Space) | (last ^ Space)) != 0 ? 1 : 0;
                last = point;
                continue;
            }

            // Half a surrogate pair stands for itself, as a letter.
            if (char.IsHighSurrogate(text[i]) && i + 1 < text.Length && char.IsLowSurrogate(text[i + 1]))
            {
                point = char.ConvertToUtf32(text[i], text[++i]);
            }

            count = AppendAny(point, keepPunctuation, folded, count);
            last = folded[count - 1];
        }

        folded[count] = Space;
        return last == Space ? count : count + 1;
    }

    private static int AppendAny(int point, bool keepPunctuation, Span<int> folded, int count)
    {
        if (point >= 0x80 && Join(point, folded, count))
        {
            return count;
        }

        if (point < 0x80 || FoldTable.Instance.Replacement(point) is not { } replacement)
        {
            return AppendPlain(point, keepPunctuation, folded, count);
        }

        foreach (int part in replacement)
        {
            count = Join(part, folded, count) ? count : AppendPlain(part, keepPunctuation, folded, count);
        }

        return count;
    }

    private static bool Join(int mark, Span<int> folded, int count)
    {
        int joined = FoldTable.Instance.Join(folded[count - 1], mark);
        folded[count - 1] = joined != 0 ? joined : folded[count - 1];
        return joined != 0;
    }

    private static int AppendPlain(int point, bool keepPunctuation, Span<int> folded, int count)
    {
        int plain = point < 0x80 ? Ascii[point] : FoldTable.Instance.IsPunctuation(point) ? Space : point;
        plain = plain == Space && keepPunctuation && point is > Space and not 0x7F ? point : plain;
        folded[count] = plain;
        return plain == Space && folded[count - 1] == Space ? count : count + 1;
    }
}
