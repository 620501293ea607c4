namespace SignFull.Core.Common;

internal static partial class ErrorId
{
    /// <summary>An object given as a sketch is not one, or is damaged.</summary>
    public const string InvalidSketch = nameof(InvalidSketch);

    /// <summary>A sketch was made with another matrix or coding, or from other columns.</summary>
    public const string SketchMismatch = nameof(SketchMismatch);

    public const string InvalidLabel = nameof(InvalidLabel);
}
