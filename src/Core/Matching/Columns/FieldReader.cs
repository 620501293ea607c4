using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using SignFull.Core.Common;
using SignFull.Core.Features.Text;
using SignFull.Core.Features.Text.Cleaning;

namespace SignFull.Core.Matching.Columns;

/// <summary>
/// Turns a cleaned cell into a <see cref="Field"/>. One thread's scratch space. Stores depend on every detail.
/// </summary>
internal sealed class FieldReader
{
    /// <summary>Of a longer text, the words with the least hashes are kept, which are the same in its copies.</summary>
    public const int MaxWords = 128;

    private const int MaxWordLength = 64;
    private const int PhoneDigits = 8;
    private const ulong Multiplier = 0x9E3779B97F4A7C15;

    [ThreadStatic]
    private static FieldReader? t_own;

    private readonly TextFolder _folder = new();
    private readonly List<Word> _words = [];
    private readonly List<char> _text = [];
    private ulong _hash;
    private uint _cutoff;

    /// <summary>Null for a cell with nothing in it. The words have yet to be weighed.</summary>
    public static Field? Read(ReadOnlySpan<char> cell, ColumnKind kind, bool isDayFirst = false)
    {
        if (cell.IsEmpty)
        {
            return null;
        }

        FieldReader reader = t_own ??= new();
        return kind switch
        {
            ColumnKind.Date or ColumnKind.BirthDate when ParsedDate.Read(cell, isDayFirst) is { } date =>
                reader.ReadDate(date),
            ColumnKind.Phone when DigitsOfPhone(cell) is { Length: >= 5 } digits => reader.ReadPhone(digits),
            ColumnKind.Email when cell.LastIndexOf('@') is > 0 and int at =>
                reader.ReadEmail(cell[..at], cell[(at + 1)..]),
            _ when HexCodes.CloseUp(cell) is { } code => reader.ReadText(code, isNumeric: false),
            _ => reader.ReadText(WholeNumbers.Respell(cell), isNumeric: kind is ColumnKind.Amount or ColumnKind.Number),
        };
    }

    public static uint HashOf(ReadOnlySpan<char> word) => Finish(Mixed(0, word));

    /// <summary>Without an extension, and without the zeros that only say how to dial.</summary>
    private static string DigitsOfPhone(ReadOnlySpan<char> cell)
    {
        var digits = new StringBuilder();
        foreach (char letter in cell.ToString().Replace("(0)", "", StringComparison.Ordinal))
        {
            if (char.IsAsciiDigit(letter) && (letter != '0' || digits.Length > 0))
            {
                digits.Append(letter);
            }
            else if (digits.Length >= 7 && (char.IsLetter(letter) || letter is '#' or ',' or ';'))
            {
                break;
            }
        }

        return digits.ToString(0, Math.Min(digits.Length, MaxWordLength));
    }

    private static ulong Mixed(ulong hash, ReadOnlySpan<char> text)
    {
        foreach (char letter in text)
        {
            hash = (hash + letter) * Multiplier;
        }

        return hash;
    }

    private static uint Finish(ulong hash) => Math.Max((uint)(Mix.Scramble(hash) >> 32), 1);

    private static bool IsNumeral(char letter) =>
        char.IsAsciiDigit(letter) || letter is WholeNumbers.Point or WholeNumbers.Minus or WholeNumbers.Gap;

    private Field ReadDate(ParsedDate date)
    {
        Begin();
        foreach (string part in date.ToDigits().Split(' '))
        {
            Append(part, WordRole.Number);
        }

        return new(Text(), [.. _words], Finish(_hash)) { Date = date };
    }

    // The last digits are the same with and without the country's code.
    private Field ReadPhone(string digits)
    {
        Begin();
        Append(digits, WordRole.Number);
        return new(digits, [.. _words], HashOf(digits.AsSpan(Math.Max(digits.Length - PhoneDigits, 0))));
    }

    // The domain is one word, so that it weighs by how many share it.
    private Field? ReadEmail(ReadOnlySpan<char> local, ReadOnlySpan<char> domain)
    {
        Begin();
        local = local.Contains('<') ? local[(local.LastIndexOf('<') + 1)..] : local;
        AddWords(local.IndexOf('+') is > 0 and int tag ? local[..tag] : local, keepPunctuation: false);
        int localLength = _text.Count;
        string host = domain.TrimEnd("> ").ToString().ToLowerInvariant();
        Append(host.AsSpan(0, Math.Min(host.Length, MaxWordLength)), WordRole.Weak);
        return _words.Count == 0 ? null : new(Text(), [.. _words], Finish(_hash)) { MailboxLength = localLength };
    }

    private Field? ReadText(ReadOnlySpan<char> cell, bool isNumeric)
    {
        Begin();
        AddWords(cell, keepPunctuation: false);
        if (_text.Count <= 2 && cell.Trim().ContainsAny("-:;*!"))
        {
            // In "A-" and ":)" the punctuation is all there is to tell.
            Begin();
            AddWords(cell, keepPunctuation: true);
        }

        while (_words.Count > MaxWords)
        {
            DropHalf();
        }

        return _words.Count == 0 ? null
            : new(Text(), [.. _words], Finish(_hash)) { Number = isNumeric ? FirstNumber() : double.NaN };
    }

    private void Begin()
    {
        _words.Clear();
        _text.Clear();
        (_hash, _cutoff) = (0, uint.MaxValue);
    }

    private string Text() => new(CollectionsMarshal.AsSpan(_text));

    private double FirstNumber()
    {
        int at = _words.FindIndex(word => word.Role == WordRole.Number);
        string digits = at < 0 ? "" : Text().Substring(_words[at].Start, _words[at].Length);
        digits = digits.Replace(WholeNumbers.Point, '.').Replace(WholeNumbers.Minus, '-');
        return double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            ? number
            : double.NaN;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddWords(ReadOnlySpan<char> cell, bool keepPunctuation)
    {
        Span<char> word = stackalloc char[MaxWordLength];
        int length = 0;
        foreach (int point in _folder.Fold(cell, keepPunctuation))
        {
            // Where spaces are optional, each character is a word.
            bool standsAlone = GramCutter.IsUnspaced(point) || point is '$' or '#';
            if ((point <= TextFolder.Space || standsAlone || length == MaxWordLength) && length > 0)
            {
                AddWord(word[..length]);
                length = 0;
            }

            if (point > TextFolder.Space && point is not ('$' or '#'))
            {
                word[length++] = point <= char.MaxValue ? (char)point : (char)(0xE000 + (point % 0x1800));
            }

            if (standsAlone && length > 0)
            {
                AddWord(word[..length]);
                length = 0;
            }
        }
    }

    private void AddWord(ReadOnlySpan<char> word)
    {
        if (WholeNumbers.CountDigits(word) == 0)
        {
            word = Lexicon.Shorten(word, out WordRole role);
            Append(word is [WholeNumbers.Gap] ? [] : word, char.IsAsciiDigit(word[0]) ? WordRole.Number : role);
            return;
        }

        int digits = 0;
        while (digits < word.Length && IsNumeral(word[digits]))
        {
            digits++;
        }

        if (digits > 0 && word[digits..] is "" or "st" or "nd" or "rd" or "th")
        {
            int zeros = Math.Min(word.IndexOfAnyExcept('0') is >= 0 and int first ? first : digits, digits - 1);
            Append(word[(char.IsAsciiDigit(word[zeros]) ? zeros : Math.Max(zeros - 1, 0))..digits], WordRole.Number);
        }
        else
        {
            Append(word, digits > 0 && Units.Contains(word[digits..]) ? WordRole.Quantity : WordRole.Code);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Append(ReadOnlySpan<char> text, WordRole role)
    {
        if (text.IsEmpty)
        {
            return;
        }

        if (_text.Count > 0 && char.IsAsciiDigit(_text[^1]) && char.IsAsciiDigit(text[0]))
        {
            _text.Add(' ');
            _hash = Mixed(_hash, " ");
        }

        _hash = Mixed(_hash, text);
        var word = new Word { Hash = HashOf(text), Start = (ushort)_text.Count, Length = (byte)text.Length, Role = role };
        if (word.Hash > _cutoff || Holds(word.Hash))
        {
            return;
        }

        foreach (char letter in text)
        {
            word.Letters |= 1u << (letter % 32);
            word.Shape = IsNumeral(letter) ? word.Shape : (word.Shape * 31) + letter;
        }

        word.Name = role == WordRole.Plain ? GivenNames.NumberOf(text) : (short)0;
        _words.Add(word);
        _text.AddRange(text);
        if (_words.Count > 2 * MaxWords)
        {
            DropHalf();
        }
    }

    private bool Holds(uint hash)
    {
        foreach (ref readonly Word word in CollectionsMarshal.AsSpan(_words))
        {
            if (word.Hash == hash)
            {
                return true;
            }
        }

        return false;
    }

    private void DropHalf()
    {
        _cutoff = _words.Select(word => word.Hash).Order().ElementAt(MaxWords - 1);
        _words.RemoveAll(word => word.Hash > _cutoff);
        string old = Text();
        _text.Clear();
        foreach (ref Word word in CollectionsMarshal.AsSpan(_words))
        {
            _text.AddRange(old.AsSpan(word.Start, word.Length));
            word.Start = (ushort)(_text.Count - word.Length);
        }
    }
}
