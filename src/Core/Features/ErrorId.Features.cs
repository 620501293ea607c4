namespace SignFull.Core.Common;

internal static partial class ErrorId
{
    public const string InvalidWeight = nameof(InvalidWeight);
    public const string RowKindMismatch = nameof(RowKindMismatch);
}
