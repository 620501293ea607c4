using SignFull.Core.Matching.Columns;
using SignFull.Core.Matching.Evidence;

namespace SignFull.Core.Matching.Sketches;

/// <summary>
/// The clues that can be had of a value from its sketch. A network of its own weighs them, and knows their error.
/// </summary>
internal static class SketchComparison
{
    public static void FillBlank(ref Comparison result, bool isOneSided, bool isMoved)
    {
        result.Set(Clue.OneSided, isOneSided);
        result.Set(Clue.MovedShare, isMoved);
        result.Agreement = isMoved ? Agreement.Moved : Agreement.Blank;
    }

    /// <param name="moved">The share of the two values that the other row has in another column.</param>
    public static void Fill(
        ref Comparison result, ColumnKind kind, ColumnSketch one, ColumnSketch other, float cosine, float moved)
    {
        // Two spellings of one value, such as a phone with and without its country, have one hash but other signs.
        bool isEqual = one.Hash == other.Hash && cosine > 0.6f;
        cosine = isEqual ? 1 : Math.Clamp(cosine, 0, 0.98f);
        float shared = cosine * MathF.Sqrt(one.Bits * other.Bits);
        result.Set(Clue.Equal, isEqual);
        result.SetSides(Clue.CountLess, Comparison.Scale(one.Count - 1), Comparison.Scale(other.Count - 1));
        result.SetSides(Clue.WordsLess, Comparison.Scale(one.WordCount), Comparison.Scale(other.WordCount));
        result.SetSides(Clue.CoverLess, Math.Min(shared / one.Bits, 1), Math.Min(shared / other.Bits, 1));
        result.SetSides(Clue.LoneBitsLess, Lone(one.Bits), Lone(other.Bits));
        (result[Clue.Overlap], result[Clue.SharedBits]) = (cosine, Comparison.Scale(shared / 4));
        result[Clue.MovedShare] = isEqual ? 0 : moved;
        result[Clue.Error] = 4 / MathF.Sqrt(8 * one.Signs.Length);

        bool bothMarked = one.Mark != 0 && other.Mark != 0, conflicts = bothMarked && one.Mark != other.Mark;
        bool isName = ColumnSketch.MarksNames(kind);
        bool hasInitial = isName && (one.IsOnlyInitial || other.IsOnlyInitial);
        bool beginsAlike = isName && one.Initial == other.Initial;
        bool isVariant = (bothMarked && !conflicts)
            || (hasInitial && beginsAlike && (kind == ColumnKind.GivenName || cosine >= 0.4f));
        result.Set(isName ? Clue.NameConflict : Clue.NumberConflict, conflicts);
        result.Set(Clue.VariantShare, isName && isVariant && !isEqual);
        result.Set(Clue.PartsEqual, (isName ? beginsAlike : isVariant) && !isEqual);
        bool isToken = kind is ColumnKind.Phone or >= ColumnKind.BirthDate;
        result.Agreement = cosine switch
        {
            1 => Agreement.Same,
            _ when moved > 0 => Agreement.Moved,
            _ when isName && isVariant => Agreement.Variant,
            < 0.5f when kind == ColumnKind.GivenName && !beginsAlike => Agreement.Different,
            >= 0.8f when conflicts && !isToken => Agreement.Conflict,
            >= 0.65f when one.WordCount + other.WordCount <= 4 => Agreement.Typo,
            _ when result[Clue.CoverMore] >= 0.9f => Agreement.Contained,
            >= 0.55f => Agreement.Similar,
            >= 0.25f => Agreement.Partly,
            _ => Agreement.Different,
        };

        float Lone(float bits) => Comparison.Scale(Math.Max(bits - shared, 0) / 4);
    }

    /// <summary>
    /// Tests each word of the value at hand against the signs: how likely is it that the stored value has it?
    /// </summary>
    public static void FillWords(
        ref Comparison result, Field field, FieldProjection projection, ColumnSketch other, ReadOnlySpan<float> signs)
    {
        if (!projection.HasWords)
        {
            return;
        }

        bool isEqual = result[Clue.Equal] > 0;
        float variance = (1.5708f / signs.Length) + 0.002f;
        for (int i = 0; i < field.Words.Length; i++)
        {
            Word word = field.Words[i];
            float ifHeld = Math.Min(MathF.Sqrt(word.Bits / other.Bits), 1);
            float surplus = isEqual ? 0 : projection.CosineOfWord(i, signs) - (0.55f * ifHeld);
            float held = isEqual ? 1 : (float)Bits.ToProbability(ifHeld * surplus / variance), lone = 1 - held;
            result[Clue.ExactShare] += held * word.Bits / field.Bits;
            Raise(ref result, Clue.FirstWordShared, i == 0 ? held : 0);
            Raise(ref result, Clue.SharedRarest, held * word.Rarity);
            Raise(ref result, Clue.LoneRarestMore, lone * word.Rarity);
            Raise(ref result, Clue.LoneKnownMore, word.IsEstablished ? lone * word.Rarity : 0);
            if (word.HasDigits)
            {
                bool isCode = word.Role == WordRole.Code;
                Raise(ref result, isCode ? Clue.CodeShared : Clue.NumberShared, held * word.Rarity);
                Raise(ref result, isCode ? Clue.CodeLone : Clue.NumberLone, lone);
                Raise(ref result, Clue.QuantityConflict, word.Role == WordRole.Quantity ? lone : 0);
            }
        }
    }

    private static void Raise(ref Comparison result, Clue clue, float value) =>
        result[clue] = Math.Max(result[clue], value);
}
