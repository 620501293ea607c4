using System.Globalization;

namespace SignFull.Core.Features.Text;

/// <summary>
/// The rules in Folding.txt, loaded when the first character beyond ASCII turns up. The runtime's own
/// tables will not do: they change with its version, and normalization needs ICU.
/// </summary>
internal sealed class FoldTable
{
    private const int HangulSyllables = 0xAC00, HangulLeads = 0x1100, HangulVowels = 0x1161, HangulTails = 0x11A7;
    private const int LeadCount = 19, VowelCount = 21, TailCount = 28;

    private static readonly Lazy<FoldTable> Loaded = new(() => new FoldTable());

    private readonly Dictionary<int, int[]> _replacements = [];
    private readonly HashSet<int> _punctuation = [];
    private readonly Dictionary<long, int> _joins = [];

    private FoldTable()
    {
        using var reader = new StreamReader(typeof(FoldTable).Assembly.GetManifestResourceStream("Folding.txt")!);
        while (reader.ReadLine() is { } line)
        {
            string[] words = line.Split(' ');
            for (int i = 1; i < words.Length && words[0] != "#"; i++)
            {
                AddRule(words[0], words[i].Split('>'));
            }
        }
    }

    public static FoldTable Instance => Loaded.Value;

    /// <summary>What stands for a code point, or null if it stands for itself.</summary>
    public int[]? Replacement(int point) => _replacements.GetValueOrDefault(point);

    public bool IsPunctuation(int point) => _punctuation.Contains(point);

    /// <summary>The one letter that a letter and the mark after it make, or 0.</summary>
    public int Join(int letter, int mark)
    {
        if ((uint)(letter - HangulLeads) < LeadCount && (uint)(mark - HangulVowels) < VowelCount)
        {
            return HangulSyllables + ((((letter - HangulLeads) * VowelCount) + mark - HangulVowels) * TailCount);
        }

        int syllable = letter - HangulSyllables;
        if ((uint)syllable < LeadCount * VowelCount * TailCount && syllable % TailCount == 0 && mark - HangulTails is > 0 and < TailCount)
        {
            return letter + mark - HangulTails;
        }

        return _joins.GetValueOrDefault(Pair(letter, mark));
    }

    private static long Pair(int letter, int mark) => ((long)letter << 21) + mark;

    private static int[] Points(string list) => Array.ConvertAll(list.Split(',', '-'), hex => int.Parse(hex, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture));

    private void AddRule(string kind, string[] sides)
    {
        int[] from = Points(sides[0]);
        int[] to = sides.Length > 1 ? Points(sides[1]) : kind == "space" ? [' '] : [];
        if (kind == "join")
        {
            _joins.Add(Pair(from[0], from[1]), to[0]);
        }
        else if (kind == "map")
        {
            Array.ForEach(from, point => _replacements.Add(point, to));
        }
        else
        {
            for (int point = from[0]; point <= from[^1]; point++)
            {
                if (kind == "punct")
                {
                    _punctuation.Add(point);
                }
                else
                {
                    _replacements.Add(point, kind == "shift" ? [to[0] + point - from[0]] : to);
                }
            }
        }
    }
}
