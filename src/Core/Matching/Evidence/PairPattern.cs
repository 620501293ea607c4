using SignFull.Core.Matching.Columns;

namespace SignFull.Core.Matching.Evidence;

/// <summary>Things that may hold of a pair in any of its columns. Models save the names.</summary>
internal enum Trait
{
    NumbersConflict,
    CodesConflict,
    SiblingCodes,
    QuantitiesConflict,
    OneHasANumber,
    OneHasACode,
    CodeShared,
    NamesConflict,
    EachHasItsOwnWords,
    OneHasARareWord,

    /// <summary>One of the <see cref="Scoring.Vetoes"/> holds.</summary>
    Vetoed,
}

/// <summary>
/// A pair's comparisons in one word, which is all that answers teach about: the <see cref="Agreement"/> of
/// its first columns, four bits each, then a bit for each <see cref="Trait"/>, then whether it is settled.
/// </summary>
internal readonly record struct PairPattern(ulong Word)
{
    public const int MaxColumns = 13;
    public const int TraitCount = (int)Trait.Vetoed + 1;

    private const int FirstTrait = 4 * MaxColumns;
    private const ulong SettledBit = 1UL << 63;

    public static PairPattern Settled { get; } = new(SettledBit);

    /// <summary>Whether the rows match whatever the odds: they are equal, or equal in a column of -MatchOn.</summary>
    public bool IsSettled => (Word & SettledBit) != 0;

    /// <param name="order">The column that goes in each place.</param>
    public static PairPattern Of(
        ReadOnlySpan<Comparison> columns, ReadOnlySpan<int> order, bool isSettled, bool isVetoed)
    {
        ulong word = (isSettled ? SettledBit : 0) | Bit(Trait.Vetoed, isVetoed);
        for (int place = 0; place < order.Length; place++)
        {
            word |= (ulong)columns[order[place]].Agreement << (4 * place);
        }

        foreach (ref readonly Comparison column in columns)
        {
            // A value of one word is told by its agreement alone.
            word |= column[Clue.OneSided] == 0 && column[Clue.WordsMore] > Comparison.Scale(1) ? TraitsOf(column) : 0;
        }

        return new(word);
    }

    public Agreement AgreementAt(int place) => (Agreement)((Word >> (4 * place)) & 15);

    public bool Has(Trait trait) => (Word & Bit(trait, true)) != 0;

    private static ulong Bit(Trait trait, bool holds) => holds ? 1UL << (FirstTrait + (int)trait) : 0;

    private static ulong TraitsOf(in Comparison column) =>
        Bit(Trait.NumbersConflict, column[Clue.NumberConflict] > 0.5f)
        | Bit(Trait.CodesConflict, column[Clue.CodeConflict] > 0.5f)
        | Bit(Trait.SiblingCodes, column[Clue.SiblingCodes] > 0.5f)
        | Bit(Trait.QuantitiesConflict, column[Clue.QuantityConflict] > 0.5f)
        | Bit(Trait.OneHasANumber, column[Clue.NumberLone] > 0.25f)
        | Bit(Trait.OneHasACode, column[Clue.CodeLone] > 0.25f)
        | Bit(Trait.CodeShared, column[Clue.CodeShared] > 0.5f)
        | Bit(Trait.NamesConflict, column[Clue.NameConflict] + column[Clue.GenerationConflict] > 0.5f)
        | Bit(Trait.EachHasItsOwnWords, column[Clue.LoneRarestLess] > 0.4f)
        | Bit(Trait.OneHasARareWord, column[Clue.LoneRarestMore] > 0.6f);
}
