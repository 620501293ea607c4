namespace SignFull.Core.Common;

internal static partial class ErrorId
{
    public const string UnsupportedFormat = nameof(UnsupportedFormat);
    public const string NotOneTable = nameof(NotOneTable);
    public const string WorksheetNotFound = nameof(WorksheetNotFound);
}
