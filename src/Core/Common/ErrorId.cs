namespace SignFull.Core.Common;

/// <summary>The stable error ids. Each stage adds its own in a part of this class in its folder.</summary>
internal static partial class ErrorId
{
    public const string FileNotFound = nameof(FileNotFound);
    public const string FileExists = nameof(FileExists);
    public const string FileReadFailed = nameof(FileReadFailed);
    public const string FileWriteFailed = nameof(FileWriteFailed);
    public const string NotAFileSystemPath = nameof(NotAFileSystemPath);
    public const string UnsupportedPlatform = nameof(UnsupportedPlatform);
    public const string ConflictingParameters = nameof(ConflictingParameters);
    public const string MissingParameter = nameof(MissingParameter);
    public const string ValueOutOfRange = nameof(ValueOutOfRange);
    public const string LimitExceeded = nameof(LimitExceeded);
    public const string OutOfMemory = nameof(OutOfMemory);
    public const string NewerFormat = nameof(NewerFormat);
}
