namespace SignFull.Core.Estimators.Theory;

/// <summary>
/// Cosines evenly spaced in z = atanh(rho). Everything here follows a power of 1 - |rho| near the ends, which is
/// smooth in z, so a cubic through four nodes is good to about five digits.
/// </summary>
internal static class FisherGrid
{
    /// <summary>The last node is within 3e-14 of a cosine of 1.</summary>
    public const int Limit = 16;
    public const int Count = (2 * Limit * PerUnit) + 1;

    private const int PerUnit = 8;

    /// <summary>The angle at a position, which may lie between nodes.</summary>
    public static Angle Node(double position) => Angle.FromFisher((position / PerUnit) - Limit);

    public static double Position(double rho) => (Math.Clamp(Math.Atanh(rho), -Limit, Limit) + Limit) * PerUnit;

    /// <summary>The first of the four nodes around the step that starts at a node.</summary>
    public static int FirstOfFour(int node) => Math.Clamp(node - 1, 0, Count - 4);
}
