using SignFull.Core.Matching.Columns;
using SignFull.Core.Matching.Evidence;

namespace SignFull.Core.Matching.Scoring;

/// <summary>
/// The counterpart of <see cref="Vetoes"/>: one whole name with one e-mail address, phone or personal number is one
/// person, however many columns changed when they moved house. Two equal hardware numbers are one machine, however it
/// has been renamed.
/// </summary>
internal static class Warrants
{
    /// <summary>The least log-odds that such a pair has before its rivals are weighed.</summary>
    public const float Least = 6;

    /// <param name="columns">Those that are compared.</param>
    /// <returns>The column that shows the rows to be one, or -1.</returns>
    public static int Find(MatchColumn[] columns, float maxBits, ReadOnlySpan<Comparison> pair) =>
        Math.Max(OfPerson(columns, maxBits, pair), OfMachine(columns, maxBits, pair));

    private static int OfMachine(MatchColumn[] columns, float maxBits, ReadOnlySpan<Comparison> pair)
    {
        (int equal, int last) = (0, -1);
        for (int at = 0; at < pair.Length; at++)
        {
            bool isOwn = columns[at] is { NamesHardware: true, Weight: >= 1 } && columns[at].Identifies(maxBits);
            bool isSame = pair[at].Agreement == Agreement.Same;

            // Rows that have amounts are about sales or repairs of the machine, and a heavy column must have its say.
            if (!isSame && pair[at].Agreement != Agreement.Blank
                && (columns[at].Kind == ColumnKind.Amount || columns[at].Weight > 1))
            {
                return -1;
            }

            (equal, last) = isOwn && isSame ? (equal + 1, at) : (equal, last);
        }

        return equal >= 2 ? last : -1;
    }

    private static int OfPerson(MatchColumn[] columns, float maxBits, ReadOnlySpan<Comparison> pair)
    {
        (bool given, bool surname, bool isSpelledOut, int own, int phone) = (false, false, true, -1, -1);
        for (int at = 0; at < pair.Length; at++)
        {
            (ColumnKind kind, Agreement agreement) = (columns[at].Kind, pair[at].Agreement);
            if (agreement == Agreement.Blank || pair[at][Clue.OneSided] > 0 || columns[at].Weight < 1)
            {
                continue;
            }

            bool agrees = agreement is Agreement.Same or Agreement.Typo or Agreement.Variant;
            bool isPersonal = kind is (>= ColumnKind.GivenName and <= ColumnKind.FullName) or ColumnKind.BirthDate;
            if (!agrees && (isPersonal || columns[at].Weight > 1))
            {
                return -1;
            }

            given |= kind is ColumnKind.GivenName or ColumnKind.FullName;
            surname |= kind is ColumnKind.Surname or ColumnKind.FullName;
            isSpelledOut &= kind is not (ColumnKind.GivenName or ColumnKind.FullName) || agreement != Agreement.Variant;
            if (agreement == Agreement.Same)
            {
                own = kind == ColumnKind.Email || columns[at].IsPersonalNumber(maxBits) ? at : own;
                phone = kind == ColumnKind.Phone ? at : phone;
            }
        }

        // J. Smith, on John Smith's phone, may be Jane.
        return !given || !surname ? -1 : own >= 0 || !isSpelledOut ? own : phone;
    }
}
