using System.Globalization;
using System.Text;

namespace SignFull.Core.Evaluation;

/// <summary>What a terminal draws as one character.</summary>
/// <param name="Differs">Whether the other row lacks it.</param>
internal readonly record struct Letter(string Text, bool Differs = false)
{
    public static readonly Letter Space = new(" ");

    /// <summary>Two cells for the East Asian scripts and emoji, else one.</summary>
    public int Width => Rune.GetRuneAt(Text, 0).Value is (>= 0x1100 and <= 0x115F) or (>= 0x2E80 and <= 0xA4CF)
        or (>= 0xAC00 and <= 0xD7A3) or (>= 0xF900 and <= 0xFAFF) or (>= 0xFE30 and <= 0xFE6F) or (>= 0xFF00 and <= 0xFF60)
        or (>= 0xFFE0 and <= 0xFFE6) or (>= 0x1F300 and <= 0x1FAFF) or (>= 0x20000 and <= 0x3FFFD) ? 2 : 1;

    public bool IsOfWord => Rune.IsLetterOrDigit(Rune.GetRuneAt(Text, 0));

    /// <summary>
    /// A cell on one line. It must not be able to move the cursor, turn the line round or send an escape sequence.
    /// </summary>
    public static Letter[] Of(string text)
    {
        static bool IsUnsafe(Rune rune) => Rune.IsControl(rune) || Rune.IsWhiteSpace(rune);

        string safe = string.Concat(text.EnumerateRunes()
            .Where(rune => Rune.GetUnicodeCategory(rune) != UnicodeCategory.Format)
            .Select(rune => IsUnsafe(rune) ? " " : rune.ToString()));
        List<Letter> letters = [];
        string spaced = string.Join(' ', safe.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        TextElementEnumerator elements = StringInfo.GetTextElementEnumerator(spaced);
        while (elements.MoveNext())
        {
            letters.Add(new(elements.GetTextElement()));
        }

        return [.. letters];
    }

    public bool IsLike(Letter other) => Text.Equals(other.Text, StringComparison.OrdinalIgnoreCase);
}
