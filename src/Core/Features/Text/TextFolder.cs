using System.Runtime.CompilerServices;

namespace SignFull.Core.Features.Text;

/// <summary>Folds case, accents and width, and reduces each run of spaces and punctuation to one break. One thread's scratch space.</summary>
internal sealed class TextFolder
{
    public const int Space = ' ';

    // The most code points that one becomes.
    private const int MaxGrowth = 3;

    private int[] _folded = [];

    // By ASCII code, 32 to a line: the folded letter, or a break. A break is a space, or a tab for a lone apostrophe,
    // full stop, hyphen or slash between two letters. No letter is as low as a break.
    private static ReadOnlySpan<byte> Ascii =>
        "                                "u8
        + "   #$% \t   + \t\t\t0123456789  <=> "u8
        + " abcdefghijklmnopqrstuvwxyz     "u8
        + " abcdefghijklmnopqrstuvwxyz     "u8;

    /// <summary>A cell's code points between two spaces, or one space if it has no letters. Valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<int> Fold(ReadOnlySpan<char> text, bool keepPunctuation)
    {
        int[] folded = Room(text.Length + 2);
        folded[0] = Space;
        int count = 1, i = 0;
        if (text.TrimStart(' ') is ['-' or '\u2212', >= '0' and <= '9', ..] number)
        {
            (folded[count++], i) = ('-', text.Length - number.Length + 1);
        }

        for (; i < text.Length; i++)
        {
            int point = text[i];
            if (point < 0x80 && !keepPunctuation)
            {
                count = Append(Ascii[point], folded, count);
                continue;
            }

            // Half a surrogate pair stands for itself, as a letter.
            if (char.IsHighSurrogate(text[i]) && i + 1 < text.Length && char.IsLowSurrogate(text[i + 1]))
            {
                point = char.ConvertToUtf32(text[i], text[++i]);
            }

            folded = Room(count + MaxGrowth + text.Length - i);
            count = AppendAny(point, keepPunctuation, folded, count);
        }

        return folded.AsSpan(0, Append(Space, folded, count));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Append(int point, int[] folded, int count)
    {
        if ((point <= Space) & (folded[count - 1] <= Space))
        {
            folded[count - 1] = Space;
            return count;
        }

        folded[count] = point;
        return count + 1;
    }

    private static int AppendAny(int point, bool keepPunctuation, int[] folded, int count)
    {
        if (point < 0x80)
        {
            return AppendUnmapped(point, keepPunctuation, folded, count);
        }

        if (TryJoin(point, ref folded[count - 1]))
        {
            return count;
        }

        if (FoldTable.Instance.Replacement(point) is not { } replacement)
        {
            return AppendUnmapped(point, keepPunctuation, folded, count);
        }

        foreach (int part in replacement)
        {
            count = TryJoin(part, ref folded[count - 1]) ? count : AppendUnmapped(part, keepPunctuation, folded, count);
        }

        return count;
    }

    private static bool TryJoin(int mark, ref int letter)
    {
        int joined = FoldTable.Instance.Join(letter, mark);
        letter = joined != 0 ? joined : letter;
        return joined != 0;
    }

    private static int AppendUnmapped(int point, bool keepPunctuation, int[] folded, int count)
    {
        int plain = point < 0x80 ? Ascii[point] : FoldTable.Instance.IsPunctuation(point) ? Space : point;
        return Append(plain <= Space && keepPunctuation && point is > Space and not 0x7F ? point : plain, folded, count);
    }

    private int[] Room(int length)
    {
        if (_folded.Length < length)
        {
            Array.Resize(ref _folded, length + (length / 4) + 64);
        }

        return _folded;
    }
}
