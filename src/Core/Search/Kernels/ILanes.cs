namespace SignFull.Core.Search.Kernels;

/// <summary>The operations on a vector of bytes that the kernels are written in, so that one loop serves every width.</summary>
internal unsafe interface ILanes<T>
    where T : unmanaged
{
    /// <summary>The bits of an index that <see cref="Lookup"/> takes.</summary>
    static abstract int TableBits { get; }

    static abstract T Create(ushort pair);

    static abstract T LoadTable(byte* table);

    /// <summary>A 6-bit look-up ignores the higher bits of an index; a 4-bit one needs them clear.</summary>
    static abstract T Lookup(T table, T indices);

    static abstract T Add(T left, T right);

    static abstract T AddSaturate(T left, T right);

    static abstract T And(T left, T right);

    static abstract T Xor(T left, T right);

    /// <summary>The first operand's bits where the mask is set, else the second's.</summary>
    static abstract T Select(T mask, T ifSet, T ifClear);

    /// <summary>The bits set in at least two of the three.</summary>
    static abstract T Majority(T a, T b, T c);

    static abstract bool IsZero(T value);

    /// <summary>Bit i is the top bit of byte i.</summary>
    static abstract ulong TopBits(T value);

    static abstract T AddPairs(T left, T right);

    static abstract T ShiftPairsRight(T value, int count);

    /// <summary>All ones in each pair of bytes that, as a 16-bit number, is at most the limit's.</summary>
    static abstract T PairsAtMost(T value, T limit);

    static abstract bool AnyPairAtMost(T left, T right, T limit);
}
