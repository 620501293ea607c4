namespace SignFull.Core.Matching.Evidence;

/// <summary>
/// What a comparison measures, each from 0 to about 1. A lone word is one that only one side has. Where a clue
/// is taken on each side, Less and More are the two results. The trained weights depend on the order.
/// </summary>
internal enum Clue
{
    Equal,
    OneSided,

    // How many sampled rows have each value.
    CountLess,
    CountMore,
    WordsLess,
    WordsMore,

    EditLikeness,
    OneEdit,
    TwoEdits,

    // Shares of the bits of the words.
    Overlap,
    CoverLess,
    CoverMore,
    ExactShare,
    VariantShare,
    MovedShare,

    SharedBits,
    SharedRarest,
    FirstWordShared,
    LoneBitsLess,
    LoneBitsMore,
    LoneRarestLess,
    LoneRarestMore,

    // The rarest lone word that is too common to be a typo.
    LoneKnownLess,
    LoneKnownMore,

    NumberShared,
    NumberLone,
    NumberConflict,
    CodeShared,
    CodeLone,
    CodeConflict,

    /// <summary>Codes that differ only in their digits.</summary>
    SiblingCodes,
    QuantityConflict,

    /// <summary>Every word without digits is shared, and some with digits conflict.</summary>
    OnlyDigitsDiffer,
    NameConflict,
    GenerationConflict,

    /// <summary>Between dates or numbers, on a logarithmic scale.</summary>
    Distance,
    PartsEqual,
    OppositeSign,

    /// <summary>The standard error of a likeness that was estimated from a sketch.</summary>
    Error,
}
