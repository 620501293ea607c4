namespace SignFull.Core.Projections.Kernels;

/// <summary>
/// What the projection kernels ask of a register of floats. Each lane is one projection, and every
/// operation is exactly rounded, so the width cannot change a result.
/// </summary>
internal unsafe interface IFloatLanes<T>
    where T : unmanaged
{
    static abstract int Count { get; }

    static abstract T Load(float* source);

    static abstract void Store(T value, float* target);

    static abstract T Broadcast(float value);

    /// <summary>left * right + addend, rounded once.</summary>
    static abstract T MultiplyAdd(T left, T right, T addend);

    /// <summary>Loads words of random bits, and inverts in each the bits that are set in <paramref name="flips"/>.</summary>
    static abstract T LoadBits(uint* source, uint flips);

    /// <summary>Negates each lane whose top bit is set in <paramref name="bits"/>.</summary>
    static abstract T Negate(T value, T bits);

    /// <summary>Moves the next bit of each lane to the top.</summary>
    static abstract T NextBit(T bits);
}
