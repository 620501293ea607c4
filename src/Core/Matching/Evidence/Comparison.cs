using System.Runtime.CompilerServices;

namespace SignFull.Core.Matching.Evidence;

/// <summary>What two values of one column have in common, before anything is made of it.</summary>
internal struct Comparison
{
    public const int ClueCount = (int)Clue.Error + 1;

    public Agreement Agreement;
    public Clues Clues;

    /// <summary>From 0 to 1, in one number.</summary>
    public readonly float Likeness =>
        Math.Max(Math.Max(this[Clue.Overlap], this[Clue.MovedShare]), this[Clue.EditLikeness] - 0.2f);

    public float this[Clue clue]
    {
        readonly get => Clues[(int)clue];
        set => Clues[(int)clue] = value;
    }

    /// <summary>Squeezes a count or a sum of bits into the range of the other clues.</summary>
    public static float Scale(float amount) => Bits.Log2(1 + amount) / 6;

    public void Set(Clue clue, bool holds) => this[clue] = holds ? 1 : 0;

    /// <summary>Sets a clue that ends in Less, and the one after it.</summary>
    public void SetSides(Clue less, float one, float other) =>
        (this[less], this[less + 1]) = (Math.Min(one, other), Math.Max(one, other));
}

[InlineArray(Comparison.ClueCount)]
internal struct Clues
{
    private float _first;
}
