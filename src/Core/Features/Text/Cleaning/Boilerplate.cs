using System.Text;

namespace SignFull.Core.Features.Text.Cleaning;

/// <summary>Takes mail footers and stock sentences out of a longer text.</summary>
internal static class Boilerplate
{
    public const int MinLength = 40;

    private const int MinSentenceLength = 20;

    // Longer texts are documents, in which such a sentence may be the subject and never outweighs the rest.
    private const int MaxLength = 4000;

    // A sentence with a word of each list starts a footer, which runs to the end of the text.
    private static readonly string[] Subjects =
        ["message", "e-mail", "email", "attachment", "communication", "transmission", "nachricht", "courriel"];

    private static readonly string[] Warnings =
    [
        "confidential", "intended recipient", "intended only", "intended solely", "addressee", "privileged",
        "before printing", "scanned for", "vertraulich", "confidentiel",
    ];

    private static readonly string[] Openings =
    [
        "sent from my ", "get outlook for ", "kind regards", "best regards", "mit freundlichen gr",
        "confidentiality notice", "disclaimer:", "to unsubscribe", "please consider the environment",
    ];

    /// <summary>The sentences that are long enough to be told from chance.</summary>
    public static IEnumerable<Range> LongSentences(string text) =>
        text.Length > MaxLength
            ? []
            : Sentences(text).Where(sentence => text.AsSpan(sentence).Length >= MinSentenceLength);

    /// <param name="stock">The <see cref="Fillers.Key"/> of each sentence that many unrelated rows share.</param>
    /// <returns>The text itself if it has no boilerplate, or nothing else.</returns>
    public static ReadOnlySpan<char> Remove(ReadOnlySpan<char> text, IReadOnlySet<ulong> stock)
    {
        if (text.Length is < MinLength or > MaxLength)
        {
            return text;
        }

        var kept = new StringBuilder();
        foreach (Range range in Sentences(text))
        {
            ReadOnlySpan<char> sentence = text[range];
            if (kept.Length > 0 && StartsFooter(sentence.TrimStart(" \r\n\t-_*")))
            {
                break;
            }

            kept.Append(stock.Count > 0 && stock.Contains(Fillers.Key(sentence)) ? [] : sentence);
        }

        return kept.Length == 0 || kept.Length == text.Length ? text : kept.ToString();
    }

    private static List<Range> Sentences(ReadOnlySpan<char> text)
    {
        var sentences = new List<Range>();
        int start = 0;
        for (int at = 1; at < text.Length; at++)
        {
            if (text[at] == '\n' || (text[at] == ' ' && text[at - 1] is '.' or '!' or '?'))
            {
                sentences.Add(start..at);
                start = at;
            }
        }

        sentences.Add(start..text.Length);
        return sentences;
    }

    private static bool StartsFooter(ReadOnlySpan<char> sentence)
    {
        foreach (string opening in Openings)
        {
            if (sentence.StartsWith(opening, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return HasAny(sentence, Warnings) && HasAny(sentence, Subjects);
    }

    private static bool HasAny(ReadOnlySpan<char> sentence, string[] words)
    {
        foreach (string word in words)
        {
            if (sentence.Contains(word, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }
}
