namespace SignFull.Core.Common;

/// <summary>Turns what the file system throws into errors that name the file.</summary>
internal static class FileErrors
{
    public static bool IsFileFault(this Exception error) => error is IOException or UnauthorizedAccessException;

    /// <param name="check">What to check besides permissions.</param>
    public static SignFullException ReadFailed(string path, Exception cause, string check) =>
        new(ErrorId.FileReadFailed, Fault.Read, $"Cannot read '{path}'. {Reason(cause)} Check your permissions, and {check}.", cause) { Target = path };

    public static SignFullException WriteFailed(string path, Exception cause) =>
        new(ErrorId.FileWriteFailed, Fault.Write, $"Cannot write '{path}'. {WhyNotWritten(cause, "your permissions, and that no other program has the file open")}", cause) { Target = path };

    /// <param name="check">What to check besides the free space.</param>
    public static string WhyNotWritten(Exception cause, string check) =>
        cause is DirectoryNotFoundException ? "Its folder does not exist: create it first." : $"{Reason(cause)} Check the free space, {check}.";

    /// <summary>The system's own message as a sentence.</summary>
    public static string Reason(Exception cause) => cause.Message.TrimEnd('.') + ".";
}
