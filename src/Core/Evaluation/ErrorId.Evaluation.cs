namespace SignFull.Core.Common;

internal static partial class ErrorId
{
    /// <summary>A report was given rows that do not name their keeper and score.</summary>
    public const string NotADuplicateRow = nameof(NotADuplicateRow);

    public const string TooFewRows = nameof(TooFewRows);

    /// <summary>Questions cannot be asked, since nobody could see or answer them.</summary>
    public const string NoConsole = nameof(NoConsole);
}
