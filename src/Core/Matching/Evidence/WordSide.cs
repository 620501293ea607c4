using System.Runtime.CompilerServices;
using SignFull.Core.Matching.Columns;

namespace SignFull.Core.Matching.Evidence;

/// <summary>
/// One side of a comparison: how much of each of its words the other side has, and what that adds up to.
/// </summary>
internal ref struct WordSide(Field? field, Span<float> credits)
{
    public readonly Field? Field = field;
    public readonly Word[] Words = field?.Words ?? [];

    /// <summary>By word, from 0 for a lone one to 1.</summary>
    public readonly Span<float> Credits = credits;

    public float Shared, Exact, Variant, Moved, Lone;
    public float SharedRarest, LoneRarest, LoneKnown, NumberShared, CodeShared;
    public int LoneNumbers, LoneCodes, LonePlain;
    public bool HasLoneName, HasLoneGeneration;

    public readonly float Total => Field?.Bits ?? 0;

    public readonly float Cover => Field is null ? 0 : Shared / Field.Bits;

    public readonly bool HasLoneDigits => LoneNumbers + LoneCodes > 0;

    /// <summary>Adds up the credits, and looks for the lone words in the rest of the other row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sum(FieldRow otherRow)
    {
        for (int i = 0; i < Words.Length; i++)
        {
            ref readonly Word word = ref Words[i];
            float credit = Credits[i];
            if (credit > 0)
            {
                Shared += credit * word.Bits;
                Exact += credit == 1 ? word.Bits : 0;
                SharedRarest = Math.Max(SharedRarest, credit * word.Rarity);
                NumberShared = word.Role is WordRole.Number or WordRole.Quantity
                    ? Math.Max(NumberShared, word.Rarity)
                    : NumberShared;
                CodeShared = word.Role == WordRole.Code ? Math.Max(CodeShared, credit * word.Rarity) : CodeShared;
            }
            else if (word.Length > 1 && word.Role != WordRole.Weak && otherRow.Has(word))
            {
                Moved += word.Bits;
            }
            else
            {
                AddLone(word);
            }
        }
    }

    private void AddLone(in Word word)
    {
        Lone += word.Bits;
        LoneRarest = Math.Max(LoneRarest, word.Rarity);
        LoneKnown = word.IsEstablished ? Math.Max(LoneKnown, word.Rarity) : LoneKnown;
        LoneNumbers += word.Role is WordRole.Number or WordRole.Quantity ? 1 : 0;
        LoneCodes += word.Role == WordRole.Code ? 1 : 0;
        LonePlain += word.Role is WordRole.Plain or WordRole.Street ? 1 : 0;
        HasLoneName |= word.Name > 0;
        HasLoneGeneration |= word.Role == WordRole.Generation;
    }
}
