using SignFull.Core.Matching.Columns;
using SignFull.Core.Matching.Evidence;

namespace SignFull.Core.Matching.Scoring;

/// <summary>
/// The differences that part two rows however much else they share: twins, a father and his son, web01 and web02,
/// this month's rent and last month's. These are rules, so that they hold in a file of any size. Answers can overrule
/// them.
/// </summary>
internal sealed class Vetoes
{
    /// <summary>The most log-odds that a vetoed pair has, before any lessons.</summary>
    public const float Ceiling = -3;

    // Two years and fifteen, on the scale of Clue.Distance.
    private const float YearsApart = 9.6f / 12, Generation = 12.4f / 12;

    private readonly MatchColumn[] _columns;
    private readonly bool[] _isPersonalNumber;
    private readonly bool _isLedger;
    private readonly bool _isOfThings;
    private readonly bool _isOfPlaces;
    private readonly bool _hasBirthDates;

    /// <param name="columns">Those that are compared.</param>
    public Vetoes(MatchColumn[] columns, float maxBits, bool isJoin)
    {
        _columns = columns;
        _isPersonalNumber = Array.ConvertAll(columns, column => column.IsPersonalNumber(maxBits));
        _isOfThings =
            !Array.Exists(columns, column => column.Kind is >= ColumnKind.GivenName and <= ColumnKind.BirthDate);
        _hasBirthDates = Array.Exists(columns, column => column.Kind == ColumnKind.BirthDate);

        // Beside a name, another house number is more often a slip. "Occupier" on every row is no name.
        _isOfPlaces =
            !Array.Exists(columns, column =>
                column is { Kind: ColumnKind.Text or (>= ColumnKind.GivenName and <= ColumnKind.Phone), Bits: > 2 });

        // Two banks book one payment on different days, and with different fees.
        bool Has(ColumnKind kind) => Array.Exists(columns, column => column.Kind == kind);
        _isLedger = !isJoin && Has(ColumnKind.Amount) && Has(ColumnKind.Date) && !Has(ColumnKind.Email)
            && !Has(ColumnKind.Address);
    }

    public static float Cap(Pair pair, float logOdds) =>
        pair.Pattern.Has(Trait.Vetoed) ? Math.Min(logOdds, Ceiling) : logOdds;

    public static Pair Cap(Pair pair) => pair with { LogOdds = Cap(pair, pair.LogOdds) };

    /// <returns>The first column that vetoes the pair, or -1.</returns>
    public int Find(ReadOnlySpan<Comparison> pair)
    {
        for (int column = 0; column < pair.Length; column++)
        {
            if (pair[column].Agreement > Agreement.Same && pair[column][Clue.OneSided] == 0
                && _columns[column].Weight >= 1 && Parts(column, pair))
            {
                return column;
            }
        }

        return -1;
    }

    private static bool Agrees(in Comparison comparison) =>
        comparison.Agreement is Agreement.Same or Agreement.Typo or Agreement.Variant;

    private bool Parts(int column, ReadOnlySpan<Comparison> pair)
    {
        Comparison clues = pair[column];
        bool isOtherName = clues[Clue.NameConflict] > 0;
        return clues[Clue.GenerationConflict] > 0 || _columns[column].Kind switch
        {
            ColumnKind.GivenName => (isOtherName || clues.Agreement == Agreement.Different) && MayBeFamily(pair),
            ColumnKind.FullName => isOtherName && MayBeFamily(pair),
            ColumnKind.BirthDate => clues[Clue.OneEdit] == 0 && IsOtherBirth(clues, pair),
            ColumnKind.Date or ColumnKind.Amount => _isLedger,
            ColumnKind.Text or ColumnKind.Code or ColumnKind.Category => _isOfThings && IsNextThing(column, pair),
            ColumnKind.Address => _isOfPlaces && IsNextThing(column, pair),
            _ => false,
        };
    }

    private bool IsOtherBirth(in Comparison dates, ReadOnlySpan<Comparison> pair)
    {
        bool isWhollyOther = dates[Clue.Distance] > YearsApart && dates[Clue.PartsEqual] + dates[Clue.TwoEdits] == 0;
        return (dates[Clue.Distance] > Generation && MayBeFamily(pair)) || (isWhollyOther && AreOnlyNamesakes(pair));
    }

    /// <summary>
    /// Whether they share a home, or there is little else to go by, and no personal number says that they are one.
    /// </summary>
    private bool MayBeFamily(ReadOnlySpan<Comparison> pair)
    {
        bool sharesHome = pair.Length <= 4 || !_hasBirthDates;
        for (int column = 0; column < pair.Length; column++)
        {
            if (_isPersonalNumber[column] && Agrees(pair[column]))
            {
                return false;
            }

            sharesHome |= _columns[column].Kind is ColumnKind.Address or ColumnKind.Phone && Agrees(pair[column]);
        }

        return sharesHome;
    }

    /// <summary>Whether nothing that belongs to one person or home is alike.</summary>
    private bool AreOnlyNamesakes(ReadOnlySpan<Comparison> pair)
    {
        for (int column = 0; column < pair.Length; column++)
        {
            bool isOwn = _columns[column].Kind is (>= ColumnKind.Email and <= ColumnKind.Address) or ColumnKind.Code or ColumnKind.Text;
            if (isOwn && pair[column].Agreement is not (Agreement.Blank or Agreement.Different))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// Whether two things differ only in a number of their main column. In a row that differs all over, a number may
    /// be an error like the rest. A price or a weight is no name.
    /// </summary>
    private bool IsNextThing(int except, ReadOnlySpan<Comparison> pair)
    {
        if (pair[except][Clue.OnlyDigitsDiffer] == 0)
        {
            return false;
        }

        bool isMain = true;
        for (int column = 0; column < pair.Length; column++)
        {
            bool mayDiffer = column == except || pair[column].Agreement is Agreement.Blank or Agreement.Conflict
                || _columns[column].Kind == ColumnKind.Amount;
            if (!mayDiffer && !Agrees(pair[column]))
            {
                return false;
            }

            isMain &= pair[column].Agreement == Agreement.Blank || _columns[column].Bits <= _columns[except].Bits + 1;
        }

        return isMain;
    }
}
