using SignFull.Core.Common;
using static System.FormattableString;

namespace SignFull.Cmdlets;

/// <summary>Checks of parameters whose usual mistakes deserve more than "out of range".</summary>
internal static class Check
{
    /// <summary>A cosine: from -1 to 1.</summary>
    public static double Cosine(string parameter, double value) =>
        value is >= -1 and <= 1 ? value : throw OutOfRange(parameter, value, "a cosine from -1 to 1");

    /// <summary>A probability strictly between 0 and 1.</summary>
    public static double Probability(string parameter, double value) =>
        value is > 0 and < 1 ? value : throw OutOfRange(parameter, value, "a probability above 0 and below 1");

    public static SignFullException OutOfRange(string parameter, double value, string expected)
    {
        string remedy = value is > 1 and <= 100 ? Invariant($" For {value}%, use -{parameter} {value / 100:0.######}.") : "";
        return new(ErrorId.ValueOutOfRange, Fault.Argument, Invariant($"-{parameter} is {expected}, not {value}.{remedy}")) { Target = value };
    }
}
