namespace SignFull.Core.Common;

internal static partial class ErrorId
{
    /// <summary>A line of a decision file that cannot be understood.</summary>
    public const string InvalidDecision = nameof(InvalidDecision);

    public const string InvalidModel = nameof(InvalidModel);
    public const string RowNotFound = nameof(RowNotFound);
}
