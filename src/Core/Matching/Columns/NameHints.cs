using System.Text;

namespace SignFull.Core.Matching.Columns;

[Flags]
internal enum Hint
{
    None = 0,
    GivenName = 1,
    Surname = 2,
    Phone = 4,
    Address = 8,
    Birth = 16,
    Amount = 32,

    /// <summary>A number that belongs to the thing itself, as a serial number does.</summary>
    Identifier = 64,
    Key = 128,

    /// <summary>When or by whom the row was made or changed.</summary>
    Audit = 256,
    Workflow = 512,
    Note = 1024,
    Event = 2048,
    Postcode = 4096,

    /// <summary>A number that a maker gives to one piece of hardware.</summary>
    Hardware = 8192,
}

/// <summary>What a column's name suggests. Its values have the last word.</summary>
internal static class NameHints
{
    // A word that ends in * may be part of a longer one.
    private static readonly (Hint Hint, string Words)[] Table =
    [
        (Hint.GivenName,
            "first firstname* given givenname* forename* fname vorname* prenom prénom voornaam middle middlename"),
        (Hint.Surname, "surname* lastname* familyname* lname nachname* familienname* apellido* achternaam"),
        (Hint.Phone, "phone* tel telefon* mobil* cell fax handy"),
        (Hint.Address, "address* addr street* strasse* straße* adresse* anschrift"),
        (Hint.Postcode, "zip* postcode* postal* plz postleitzahl* cp cep pincode"),
        (Hint.Birth, "birth* dob born geburt* geboren naissance nacimiento"),
        (Hint.Amount, "amount* amt betrag* price* preis* total debit credit cost montant importe"),
        (Hint.Identifier,
            "serial* serien* ssn socsec* social nino passport* tax vat iban imei vin isbn issn ean upc gtin "
            + "barcode mac host* fqdn server computer* ip model* mpn part licen* npi doi duns user username login upn"),
        (Hint.Hardware, "serial* seriennummer* servicetag* mac macaddr* imei vin"),
        (Hint.Key, "id ids guid* uuid* key pk oid sid etag* rowversion* version rev revision hash checksum token seq sequence "
            + "index idx rownum* recordno* lfd"),
        (Hint.Audit, "creat* modif* updat* chang* edited insert* import* export* sync* loaded ingest* added timestamp "
            + "modstamp* lastlogin* lastlogon* lastseen* lastactiv* lastcontact* erstell* angelegt* geändert* geaendert* "
            + "änderung* aenderung* aktualisiert* erfasst* créé* mtime ctime"),
        (Hint.Workflow, "owner* status* stage assign* source priority rating score active besitzer* bearbeiter* "
            + "betreuer* zuständig* verantwortlich* quelle statut"),
        (Hint.Note, "note notes comment* remark* notiz* bemerkung* kommentar* anmerkung*"),
        (Hint.Event, "paid payment* transaction* txn posted posting booking* booked buchung* valuta* zahlung* order* "
            + "invoice* rechnung* due event* visit* appointment* start* departure* measured"),
    ];

    public static Hint Of(string name)
    {
        string[] words = Split(name);
        string whole = string.Concat(words);
        Hint hints = Hint.None;
        foreach ((Hint hint, string list) in Table)
        {
            foreach (string entry in list.Split(' '))
            {
                bool fits = entry.EndsWith('*')
                    ? whole.Contains(entry[..^1], StringComparison.Ordinal)
                    : words.Contains(entry);
                hints |= fits ? hint : Hint.None;
            }
        }

        return hints | (whole is "last" or "family" or "nom" ? Hint.Surname : Hint.None);
    }

    // At anything but a letter, and where a capital follows a small letter.
    private static string[] Split(string name)
    {
        var spaced = new StringBuilder();
        for (int at = 0; at < name.Length; at++)
        {
            spaced.Append(at > 0 && char.IsUpper(name[at]) && char.IsLower(name[at - 1]) ? " " : "");
            spaced.Append(char.IsLetter(name[at]) ? char.ToLowerInvariant(name[at]) : ' ');
        }

        return spaced.ToString().Split(' ', StringSplitOptions.RemoveEmptyEntries);
    }
}
