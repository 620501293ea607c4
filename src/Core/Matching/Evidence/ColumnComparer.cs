using SignFull.Core.Matching.Columns;

namespace SignFull.Core.Matching.Evidence;

/// <summary>Compares two rows in one column, as its kind demands.</summary>
internal static class ColumnComparer
{
    public static Comparison Compare(ColumnKind kind, int column, FieldRow row, FieldRow otherRow)
    {
        Comparison result = default;
        (Field? one, Field? other) = (row.Fields[column], otherRow.Fields[column]);
        if (one is null && other is null)
        {
            return result;
        }

        if (one is not null && other is not null && one.Hash != other.Hash && AreOneValue(kind, one, other))
        {
            one = other = one.Hash < other.Hash ? one : other;
        }

        TextComparison.Fill(ref result, one, row, other, otherRow);
        if (one?.Date is { } date && other?.Date is { } otherDate)
        {
            DateComparison.Fill(ref result, date, otherDate);
        }
        else if (one is not null && other is not null && double.IsFinite(one.Number - other.Number))
        {
            NumberComparison.Fill(ref result, one.Number, other.Number);
        }

        result.Agreement = Classify(kind, result);
        return result;
    }

    public static Agreement Classify(ColumnKind kind, in Comparison clues)
    {
        bool isToken = kind is ColumnKind.Phone or >= ColumnKind.BirthDate;
        bool isNear = clues[Clue.OneEdit] > 0 || (clues[Clue.TwoEdits] > 0 && clues[Clue.EditLikeness] >= 0.7f);
        bool digitsConflict =
            clues[Clue.SiblingCodes] + clues[Clue.QuantityConflict] + clues[Clue.OnlyDigitsDiffer] > 0;
        bool conflicts = clues[Clue.NameConflict] + clues[Clue.GenerationConflict] + clues[Clue.OppositeSign] > 0
            || (digitsConflict && !isToken);
        bool hasAllWords = clues[Clue.LoneBitsMore] < 0.1f && clues[Clue.MovedShare] < 0.1f;
        float overlap = clues[Clue.Overlap], moved = clues[Clue.MovedShare];
        return clues switch
        {
            _ when clues[Clue.OneSided] > 0 => moved >= 0.6f ? Agreement.Moved : Agreement.Blank,
            _ when clues[Clue.Equal] > 0 => Agreement.Same,
            _ when conflicts && (isNear || overlap >= 0.3f) => Agreement.Conflict,
            _ when hasAllWords && (clues[Clue.VariantShare] > 0 || clues[Clue.ExactShare] > 0.9f) => Agreement.Variant,
            _ when isNear || hasAllWords => Agreement.Typo,
            _ when clues[Clue.CoverMore] >= 0.9f => Agreement.Contained,
            _ when moved >= 0.4f && moved + overlap >= 0.6f => Agreement.Moved,
            _ when overlap >= 0.5f || clues[Clue.EditLikeness] >= 0.7f => Agreement.Similar,
            _ when overlap >= 0.15f || clues[Clue.EditLikeness] >= 0.5f || IsClose(kind, clues) => Agreement.Partly,
            _ => Agreement.Different,
        };
    }

    private static bool IsClose(ColumnKind kind, in Comparison clues) =>
        kind >= ColumnKind.BirthDate && clues[Clue.Distance] is > 0 and < 0.45f;

    private static bool AreOneValue(ColumnKind kind, Field one, Field other) =>
        kind == ColumnKind.Phone ? NumberComparison.IsOnePhone(one.Text, other.Text)
        : one.Date is { } date && other.Date is { } otherDate && DateComparison.MayBeOne(date, otherDate);
}
