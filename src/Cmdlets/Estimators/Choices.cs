using SignFull.Core.Codings;
using SignFull.Core.Estimators;

namespace SignFull.Cmdlets;

/// <summary>Turns the validated values of -Coding and -Estimator into the core's types.</summary>
internal static class Choices
{
    /// <summary>With no -Coding, more than one bit means LloydMax, and otherwise it is Sign.</summary>
    public static Coding Coding(string? name, int? bits, double? binWidth) => Core.Codings.Coding.Create(
        name is not null ? Enum.Parse<CodingKind>(name, ignoreCase: true) : bits is null or 1 ? CodingKind.Sign : CodingKind.LloydMax, bits, binWidth);

    public static EstimatorKind Estimator(string name) =>
        name.Equals("SignSign", StringComparison.OrdinalIgnoreCase) ? EstimatorKind.Collision : Enum.Parse<EstimatorKind>(name, ignoreCase: true);
}
