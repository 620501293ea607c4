namespace SignFull.Core.Common;

internal static partial class ErrorId
{
    public const string OutputIsInput = nameof(OutputIsInput);
    public const string CannotRewrite = nameof(CannotRewrite);
    public const string UnwritableText = nameof(UnwritableText);
}
