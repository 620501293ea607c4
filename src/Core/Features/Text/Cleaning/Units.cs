namespace SignFull.Core.Features.Text.Cleaning;

/// <summary>Units that people write against their number or apart from it: 500ml, 500 ml.</summary>
internal static class Units
{
    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> Known = new HashSet<string>(
        ("ml cl dl l ltr oz gal mg g kg lb lbs mm cm m km inch inches ft kb mb gb tb go hz khz mhz ghz "
            + "w kw v mah mp rpm pcs pk pack ct gr gram").Split(' '),
        StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();

    public static bool Contains(ReadOnlySpan<char> word) => Known.Contains(word);

    public static bool StartsWithOne(ReadOnlySpan<char> text)
    {
        int length = 0;
        while (length < text.Length && char.IsLetterOrDigit(text[length]))
        {
            length++;
        }

        // In "43 W 65th St" the letter is a point of the compass.
        bool isLoneLetter =
            length == 1 && text[length..].TrimStart(". ") is [var next, ..] && char.IsLetterOrDigit(next);
        return Contains(text[..length]) && !(isLoneLetter && text[0] is not ('l' or 'L' or 'g'));
    }
}
