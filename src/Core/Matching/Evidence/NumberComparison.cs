namespace SignFull.Core.Matching.Evidence;

internal static class NumberComparison
{
    public static void Fill(ref Comparison result, double one, double other)
    {
        double share = Math.Abs(one - other) / Math.Max(Math.Max(Math.Abs(one), Math.Abs(other)), 1e-9);
        result[Clue.Distance] = Bits.Log2(1 + (float)(256 * share)) / 8;
        result.Set(Clue.OppositeSign, one * other < 0);
    }

    /// <summary>Whether one phone number is the other with its area or country in front.</summary>
    public static bool IsOnePhone(string digits, string others) =>
        Math.Min(digits.Length, others.Length) >= 7
        && (digits.EndsWith(others, StringComparison.Ordinal) || others.EndsWith(digits, StringComparison.Ordinal));
}
