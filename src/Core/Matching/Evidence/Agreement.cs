namespace SignFull.Core.Matching.Evidence;

/// <summary>How two values of a column stand to each other. Users see the names, and models save them.</summary>
internal enum Agreement
{
    /// <summary>One is missing, or both are.</summary>
    Blank,
    Same,
    Typo,

    /// <summary>A nickname, an initial, an abbreviation, or the same words in another order.</summary>
    Variant,
    Contained,

    /// <summary>The other row has the value in another column.</summary>
    Moved,
    Similar,
    Partly,
    Different,

    /// <summary>Alike, but for a number, a code, a generation or a given name.</summary>
    Conflict,
}
