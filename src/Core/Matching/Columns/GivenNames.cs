namespace SignFull.Core.Matching.Columns;

/// <summary>Common given names, and which of them may stand for each other.</summary>
internal static class GivenNames
{
    private static readonly Dictionary<string, short> Numbers = new(StringComparer.Ordinal);

    // By number: the lines of Names.txt on which the name has company.
    private static readonly List<List<int>> Families = Load();

    /// <summary>A number for a folded word that is a given name, else 0.</summary>
    public static short NumberOf(ReadOnlySpan<char> word) =>
        Families.Count > 0 && Numbers.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(word, out short number)
            ? number
            : (short)0;

    public static bool AreRelated(short name, short other)
    {
        foreach (int family in Families[name])
        {
            if (Families[other].Contains(family))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The same for most forms of one name.</summary>
    public static int FamilyOf(short name) => Families[name] is [int first, ..] ? first : -name;

    /// <summary>The lines of Names.txt, without its comment.</summary>
    public static string[] Lines()
    {
        using var reader = new StreamReader(typeof(GivenNames).Assembly.GetManifestResourceStream("Names.txt")!);
        return reader.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries)[1..];
    }

    private static List<List<int>> Load()
    {
        List<List<int>> families = [[]];
        string[] lines = Lines();
        for (int number = 0; number < lines.Length; number++)
        {
            string line = lines[number];
            foreach (string name in line.TrimStart('=').Split(' '))
            {
                if (Numbers.TryAdd(name, (short)families.Count))
                {
                    families.Add([]);
                }

                if (line.StartsWith('='))
                {
                    families[Numbers[name]].Add(number);
                }
            }
        }

        return families;
    }
}
