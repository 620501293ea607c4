namespace SignFull.Core.Matching.Columns;

/// <summary>Words that are spelled long or short at will, and words that say little. All are folded.</summary>
internal static class Lexicon
{
    private const string StreetWords =
        "st street str strasse,rd road,ave avenue av,blvd boulevard bvd,dr drive,ln lane,ct court,pl place,sq square,"
        + "pkwy parkway pky,hwy highway,ter terrace terr,cres crescent,cir circle,cct circuit,way,close,weg,platz,allee,"
        + "gasse,rue,calle,broadway,plaza plz";

    private const string FirmWords =
        "inc incorporated,corp corporation,ltd limited,co company,llc,llp,lp,plc,gmbh,ag,kg,sa,sarl,srl,bv,nv,pty,oy,ab,"
        + "intl international,group grp,holdings holding";

    private const string SmallWords =
        "the,and und,of,for,in,at,de,la,le,der,die,das,mr,mrs,ms,miss,prof,herr,frau,www,http https";

    private const string OtherWords =
        "n north,s south,e east,w west,ne northeast,nw northwest,se southeast,sw southwest,apt apartment,ste suite,"
        + "fl floor flr,bldg building,mt mount,ft fort,st saint,univ university,dept department,ctr center centre,"
        + "assn association assoc,natl national,svcs services,bros brothers,mfg manufacturing,1 first,2 second,3 third";

    private static readonly Dictionary<string, (string Short, WordRole Role)> Entries = Load();

    /// <summary>The short spelling of a word, which is the word itself if there is no other.</summary>
    public static ReadOnlySpan<char> Shorten(ReadOnlySpan<char> word, out WordRole role)
    {
        if (Entries.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(word, out (string Short, WordRole Role) entry))
        {
            role = entry.Role;
            return entry.Short;
        }

        // German streets are one word, and end in "strasse" or "str".
        bool isLong = word.EndsWith("strasse", StringComparison.Ordinal);
        bool isStreet =
            isLong || word.EndsWith("str", StringComparison.Ordinal) || word.EndsWith("weg", StringComparison.Ordinal);
        role = isStreet ? WordRole.Street : WordRole.Plain;
        return isLong ? word[..^"asse".Length] : word;
    }

    private static Dictionary<string, (string, WordRole)> Load()
    {
        var entries = new Dictionary<string, (string, WordRole)>(StringComparer.Ordinal);
        Add(StreetWords, WordRole.Street);
        Add(FirmWords, WordRole.Weak);
        Add(SmallWords, WordRole.Weak);
        Add("jr junior jnr,sr senior snr,ii,iii,iv", WordRole.Generation);
        Add(OtherWords, WordRole.Plain);
        return entries;

        void Add(string list, WordRole role)
        {
            foreach (string group in list.Split(','))
            {
                string[] spellings = group.Split(' ');
                Array.ForEach(spellings, spelling => entries.TryAdd(spelling, (spellings[0], role)));
            }
        }
    }
}
