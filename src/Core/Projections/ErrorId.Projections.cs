namespace SignFull.Core.Common;

internal static partial class ErrorId
{
    public const string InvalidMatrix = nameof(InvalidMatrix);
    public const string CannotTrain = nameof(CannotTrain);
}
