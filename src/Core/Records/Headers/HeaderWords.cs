namespace SignFull.Core.Records.Headers;

/// <summary>
/// Words that columns and reports are commonly named with, for tables that show nothing
/// by their numbers.
/// </summary>
internal static class HeaderWords
{
    private const int LongestName = 40;

    private static readonly HashSet<string> InNames = Set(
        "id key no nr num number code ref sku "
        + "name firstname lastname fullname surname forename username first last title "
        + "company organisation organization customer client supplier vendor contact person author owner user account "
        + "address street city town suburb county state province region country zip zipcode postcode location "
        + "email mail phone telephone tel mobile fax url website date time timestamp year month day dob age gender sex "
        + "amount price cost total quantity qty count value score weight size currency balance "
        + "product item brand model category type kind class label status department group tag tags "
        + "description desc details text note notes comment comments subject message source "
        + "vorname nachname firma stra\u00DFe strasse ort stadt plz land telefon datum betrag preis nummer kunde "
        + "nom pr\u00E9nom prenom adresse ville pays t\u00E9l\u00E9phone montant prix soci\u00E9t\u00E9 "
        + "nombre apellido apellidos direcci\u00F3n ciudad pa\u00EDs tel\u00E9fono fecha precio empresa "
        + "nome cognome indirizzo citt\u00E0 cidade endere\u00E7o telefono telefone naam adres plaats");

    private static readonly HashSet<string> InTitles = Set(
        "all list listing report export exported generated printed summary overview statement table sheet "
        + "liste bericht rapport informe lista");

    /// <summary>
    /// Whether a cell is a few words that end in a usual name: City, postal_code,
    /// ContactEmail, Address 2.
    /// </summary>
    public static bool IsName(ReadOnlySpan<char> cell) =>
        cell.Length <= LongestName && cell is not [(>= '0' and <= '9'), ..]
        && WordsOf(cell) is { Count: > 0 and <= 3 } words && InNames.Contains(words[^1]);

    /// <summary>
    /// Whether a cell reads as the title of a table rather than the name of one column.
    /// </summary>
    public static bool IsTitle(ReadOnlySpan<char> cell)
    {
        List<string> words = WordsOf(cell[..Math.Min(cell.Length, 200)]);
        bool isPhrase = cell.Contains(' ') && (words.Count > 2 || cell.ContainsAnyInRange('0', '9'));
        return words.Exists(InTitles.Contains) || cell.EndsWith(':') || (isPhrase && !IsName(cell));
    }

    private static HashSet<string> Set(string words) =>
        new(words.Split(' '), StringComparer.OrdinalIgnoreCase);

    /// <summary>Runs of letters, parted also where a capital follows a small letter.</summary>
    private static List<string> WordsOf(ReadOnlySpan<char> cell)
    {
        List<string> words = [];
        for (int at = 0, start = 0; at <= cell.Length; at++)
        {
            bool isLetter = at < cell.Length && char.IsLetter(cell[at]);
            if (!isLetter || (at > start && char.IsUpper(cell[at]) && char.IsLower(cell[at - 1])))
            {
                words.AddRange(at > start ? [cell[start..at].ToString()] : []);
                start = isLetter ? at : at + 1;
            }
        }

        return words;
    }
}
