namespace SignFull.Core.Matching.Columns;

internal enum WordRole : byte
{
    Plain,

    /// <summary>Says little however rare it is in the file, as "the" or "Ltd".</summary>
    Weak,
    Street,

    /// <summary>Jr, Sr, III.</summary>
    Generation,
    Number,

    /// <summary>A number with its unit.</summary>
    Quantity,

    /// <summary>Letters and digits, as in a model or host name.</summary>
    Code,
}

/// <summary>One word of a <see cref="Field"/>.</summary>
internal struct Word
{
    public uint Hash;

    /// <summary>A hash of the letters alone, which web01 shares with web02, and 8GB with 16GB.</summary>
    public uint Shape;

    /// <summary>A bit for each character that it holds, to rule out typos quickly.</summary>
    public uint Letters;

    /// <summary>How much it says.</summary>
    public float Bits;

    /// <summary>From 0 for a word of every row, to 1 for a word of one.</summary>
    public float Rarity;

    public ushort Start;
    public byte Length;
    public WordRole Role;

    /// <summary>Its number among the <see cref="GivenNames"/>, or 0.</summary>
    public short Name;

    /// <summary>Whether enough rows hold it for it to be no typo.</summary>
    public bool IsEstablished;

    public readonly bool HasDigits => Role >= WordRole.Number;

    public readonly ulong Flag => 1UL << (int)(Hash >> 26);
}
