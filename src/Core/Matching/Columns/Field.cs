namespace SignFull.Core.Matching.Columns;

/// <summary>A cell as the judge reads it: cleaned, folded, in its short spelling and cut into words.</summary>
/// <param name="text">The words closed up, but for a space between two numbers.</param>
internal sealed class Field(string text, Word[] words, uint hash)
{
    public string Text => text;

    /// <summary>Each once, in order.</summary>
    public Word[] Words => words;

    /// <summary>Equal for two spellings of one value, and never 0. Stores save it.</summary>
    public uint Hash => hash;

    /// <summary>How many sampled rows have this value in its column; at least 1.</summary>
    public int Count { get; set; } = 1;

    /// <summary>The sum over its words.</summary>
    public float Bits { get; set; }

    /// <summary>The <see cref="Word.Flag"/> of all its words.</summary>
    public ulong Flags { get; set; }

    /// <summary>The value of an amount or number; else NaN.</summary>
    public double Number { get; init; } = double.NaN;

    public ParsedDate? Date { get; init; }

    /// <summary>Of an e-mail address, how much of the text is before the domain; else 0.</summary>
    public int MailboxLength { get; init; }

    public ReadOnlySpan<char> TextOf(in Word word) => text.AsSpan(word.Start, word.Length);

    public bool Has(in Word word)
    {
        if ((Flags & word.Flag) != 0)
        {
            foreach (ref readonly Word own in words.AsSpan())
            {
                if (own.Hash == word.Hash)
                {
                    return true;
                }
            }
        }

        return false;
    }
}
