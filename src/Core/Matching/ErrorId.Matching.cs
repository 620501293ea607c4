namespace SignFull.Core.Common;

internal static partial class ErrorId
{
    /// <summary>A line of an -Exception file that cannot be understood.</summary>
    public const string InvalidDecision = nameof(InvalidDecision);
}
