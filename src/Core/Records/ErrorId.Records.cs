namespace SignFull.Core.Common;

internal static partial class ErrorId
{
    public const string ColumnNotFound = nameof(ColumnNotFound);
    public const string ColumnMismatch = nameof(ColumnMismatch);
    public const string NothingToCompare = nameof(NothingToCompare);
    public const string AmbiguousRowKind = nameof(AmbiguousRowKind);
    public const string AmbiguousNumber = nameof(AmbiguousNumber);
    public const string UnknownCulture = nameof(UnknownCulture);
    public const string NotATextFile = nameof(NotATextFile);
    public const string BareNumber = nameof(BareNumber);
    public const string WrongFieldCount = nameof(WrongFieldCount);
    public const string UnclosedQuote = nameof(UnclosedQuote);
    public const string InvalidJson = nameof(InvalidJson);
    public const string JsonPathNotFound = nameof(JsonPathNotFound);
    public const string InvalidNumber = nameof(InvalidNumber);
    public const string MissingValue = nameof(MissingValue);
    public const string DimensionMismatch = nameof(DimensionMismatch);
}
