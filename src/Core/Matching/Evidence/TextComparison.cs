using System.Runtime.CompilerServices;
using SignFull.Core.Matching.Columns;

namespace SignFull.Core.Matching.Evidence;

/// <summary>Compares two values word by word and letter by letter. Every kind of column starts with this.</summary>
internal static class TextComparison
{
    /// <summary>One of the values may be null. Equal values need no letters compared.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Fill(ref Comparison result, Field? one, FieldRow row, Field? other, FieldRow otherRow)
    {
        var left = new WordSide(one, stackalloc float[one?.Words.Length ?? 0]);
        var right = new WordSide(other, stackalloc float[other?.Words.Length ?? 0]);
        if (one is null || other is null)
        {
            result.Set(Clue.OneSided, true);
        }
        else if (one.Hash == other.Hash)
        {
            left.Credits.Fill(1);
            right.Credits.Fill(1);
            (result[Clue.Equal], result[Clue.EditLikeness]) = (1, 1);
        }
        else
        {
            WordAlignment.Align(ref left, ref right);
            FillEdits(ref result, one, other);
        }

        left.Sum(otherRow);
        right.Sum(row);
        FillShares(ref result, left, right);
        FillConflicts(ref result, left, right);
    }

    private static void FillEdits(ref Comparison result, Field one, Field other)
    {
        // Nearly everybody shares a mail domain with somebody.
        bool areMail = one.MailboxLength > 0 && other.MailboxLength > 0;
        ReadOnlySpan<char> left = one.Text.AsSpan(0, areMail ? one.MailboxLength : one.Text.Length);
        ReadOnlySpan<char> right = other.Text.AsSpan(0, areMail ? other.MailboxLength : other.Text.Length);
        int edits = EditDistance.Between(left, right), length = Math.Max(left.Length, right.Length);
        result[Clue.EditLikeness] = 1 - ((float)edits / length);
        result.Set(Clue.OneEdit, edits <= 1 && length > 1);
        result.Set(Clue.TwoEdits, edits == 2 && length > 3);
    }

    private static void FillShares(ref Comparison result, in WordSide left, in WordSide right)
    {
        float total = left.Total + right.Total, shared = left.Shared + right.Shared;
        result.SetSides(Clue.CountLess, Comparison.Scale(left.Field?.Count - 1 ?? 0),
            Comparison.Scale(right.Field?.Count - 1 ?? 0));
        result.SetSides(Clue.WordsLess, Comparison.Scale(left.Words.Length), Comparison.Scale(right.Words.Length));
        result[Clue.Overlap] = shared / total;
        result.SetSides(Clue.CoverLess, left.Cover, right.Cover);
        result[Clue.ExactShare] = (left.Exact + right.Exact) / total;
        result[Clue.VariantShare] = (left.Variant + right.Variant) / total;
        result[Clue.MovedShare] = (left.Moved + right.Moved) / total;
        result[Clue.SharedBits] = Comparison.Scale(shared / 8);
        result[Clue.SharedRarest] = Math.Min(left.SharedRarest, right.SharedRarest);
        result.Set(Clue.FirstWordShared, left.Credits is [> 0, ..] && right.Credits is [> 0, ..]);
        result.SetSides(Clue.LoneBitsLess, Comparison.Scale(left.Lone / 4), Comparison.Scale(right.Lone / 4));
        result.SetSides(Clue.LoneRarestLess, left.LoneRarest, right.LoneRarest);
        result.SetSides(Clue.LoneKnownLess, left.LoneKnown, right.LoneKnown);
    }

    private static void FillConflicts(ref Comparison result, in WordSide left, in WordSide right)
    {
        result[Clue.NumberShared] = Math.Min(left.NumberShared, right.NumberShared);
        result[Clue.CodeShared] = Math.Max(left.CodeShared, right.CodeShared);
        result[Clue.NumberLone] = Comparison.Scale(2 * (left.LoneNumbers + right.LoneNumbers));
        result[Clue.CodeLone] = Comparison.Scale(2 * (left.LoneCodes + right.LoneCodes));
        result.Set(Clue.NumberConflict, left.LoneNumbers > 0 && right.LoneNumbers > 0);
        result.Set(Clue.CodeConflict, left.LoneCodes > 0 && right.LoneCodes > 0);
        result.Set(Clue.NameConflict, left.HasLoneName && right.HasLoneName);
        result.Set(Clue.GenerationConflict, left.HasLoneGeneration && right.HasLoneGeneration);
        if (left.HasLoneDigits && right.HasLoneDigits)
        {
            result.Set(Clue.SiblingCodes, HaveSiblings(left, right, WordRole.Code));
            result.Set(Clue.QuantityConflict, HaveSiblings(left, right, WordRole.Quantity));
            result.Set(Clue.OnlyDigitsDiffer,
                left.LonePlain + right.LonePlain == 0 && (left.Shared > 0 || result[Clue.SiblingCodes] > 0));
        }
    }

    private static bool HaveSiblings(in WordSide left, in WordSide right, WordRole role)
    {
        for (int i = 0; i < left.Words.Length; i++)
        {
            for (int j = 0; left.Credits[i] == 0 && left.Words[i].Role == role && j < right.Words.Length; j++)
            {
                if (right.Credits[j] == 0 && right.Words[j].Role == role && right.Words[j].Shape == left.Words[i].Shape)
                {
                    return true;
                }
            }
        }

        return false;
    }
}
