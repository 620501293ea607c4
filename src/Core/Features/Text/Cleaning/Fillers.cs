using System.Buffers;
using SignFull.Core.Common;

namespace SignFull.Core.Features.Text.Cleaning;

/// <summary>What people and programs write where they have no value.</summary>
internal static class Fillers
{
    private const int MaxLength = 48;

    private static readonly KeySet Words = Keys(
        "n/a,null,none,unknown,unkown,undefined,unspecified,unavailable,missing,empty,tbd,tbc,xxx,xxxx,xxxxx,"
        + "not provided,not available,not applicable,not given,not specified,not known,not set,not supplied,"
        + "not listed,not recorded,not stated,not entered,not disclosed,not on file,none given,none provided,"
        + "no data,no value,no info,no email,no mail,no phone,no address,no name,no reply,do not reply,"
        + "to be determined,to be confirmed,placeholder,dummy,#value!,#ref!,<na>,"
        + "unbekannt,keine angabe,keine angaben,nicht angegeben,nicht vorhanden,nicht bekannt,keine,leer,"
        + "inconnu,non renseigné,aucun,néant,desconocido,sin datos,no disponible,ninguno,sconosciuto,"
        + "non disponibile,onbekend,não informado,1900-01-01,01/01/1900,1/1/1900,1899-12-30,0001-01-01,"
        + "1753-01-01,9999-12-31,1234567890,123456789,0123456789");

    // Fillers in capitals, in small letters or with stops, but names as "Na" or "Nan".
    private static readonly KeySet Short = Keys("na,ka,nan,nat,nil,unk,tba,nvt");

    private static readonly string[] Endings =
        [" not provided", " not available", " not given", " not known", " not specified", " not on file"];

    private static readonly int ShortestEnding = Endings.Min(ending => ending.Length);

    private static readonly SearchValues<char> Strokes = SearchValues.Create("-\u2013\u2014?._*/\\ ");

    /// <summary>The same for all spellings that differ only in case, spaces and punctuation. Models save it.</summary>
    public static ulong Key(ReadOnlySpan<char> value)
    {
        ulong hash = 0;
        foreach (char letter in value)
        {
            if (char.IsAsciiLetterOrDigit(letter) || letter >= 'À')
            {
                hash = (hash + (letter <= 'Þ' ? letter | 0x20u : letter)) * 0x9E3779B97F4A7C15;
            }
        }

        return Mix.Scramble(hash);
    }

    public static bool IsKnown(ReadOnlySpan<char> value)
    {
        value = value.Trim();
        if (value.Length > MaxLength || value.IsEmpty)
        {
            return false;
        }

        ulong key = Key(value);
        if (Short.Contains(key))
        {
            return !IsSpelledAsName(value);
        }

        // Every cell of a file comes here, so each search of it waits for a cheaper sign that it may succeed.
        return Words.Contains(key) || (Strokes.Contains(value[0]) && !value.ContainsAnyExcept(Strokes))
            || value is @"\N" || IsOneDigitRepeated(value) || IsMailToNobody(value) || SaysThatItIsMissing(value);
    }

    private static KeySet Keys(string list) => new([.. list.Split(',').Select(word => Key(word))]);

    private static bool IsSpelledAsName(ReadOnlySpan<char> value) =>
        (char.IsAsciiLetterUpper(value[0]) && !value[1..].ContainsAnyExceptInRange('a', 'z'))
        || value.Equals("nat", StringComparison.Ordinal) || value.Equals("ka", StringComparison.OrdinalIgnoreCase);

    private static bool IsOneDigitRepeated(ReadOnlySpan<char> value)
    {
        char digit = value[^1];
        bool endsInOthers = value is [.., >= '0' and <= '9' and var before, _] && before != digit;
        if (!char.IsAsciiDigit(digit) || endsInOthers || value.Count(digit) < (digit is '0' or '9' ? 5 : 7))
        {
            return false;
        }

        return !value.ContainsAnyExcept([digit, ' ', '-', '/', '(', ')', '+']);
    }

    private static bool IsMailToNobody(ReadOnlySpan<char> value) =>
        value.IndexOf('@') is > 0 and int at && Key(value[..at]) is var key
        && (Words.Contains(key) || key == Key("no") || key == Key("test") || key == Key("nobody"));

    private static bool SaysThatItIsMissing(ReadOnlySpan<char> value)
    {
        int space = value.Length > ShortestEnding ? value.IndexOf(' ') : -1;
        foreach (string ending in space < 0 ? [] : Endings)
        {
            if (value[space..].Equals(ending, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Few keys, of which a bit for each of 4,096 parts of the range rules out nearly all others.</summary>
    private sealed class KeySet
    {
        private readonly HashSet<ulong> _keys;
        private readonly ulong[] _parts = new ulong[64];

        public KeySet(HashSet<ulong> keys)
        {
            _keys = keys;
            foreach (ulong key in keys)
            {
                _parts[key >> 58] |= 1UL << (int)(key & 63);
            }
        }

        public bool Contains(ulong key) => (_parts[key >> 58] & (1UL << (int)(key & 63))) != 0 && _keys.Contains(key);
    }
}
