namespace SignFull.Core.Storage.Files;

/// <summary>Tells a file that somebody else holds, which is worth waiting for, from one that is off limits.</summary>
internal static class FileHolds
{
    private const int LinuxWouldBlock = 11;
    private const int MacWouldBlock = 35;
    private const int WindowsSharingViolation = unchecked((int)0x80070020);

    public static bool IsHold(IOException error) =>
        error.HResult is LinuxWouldBlock or MacWouldBlock or WindowsSharingViolation;

    /// <summary>
    /// Whether another program, such as a backup, keeps this access from a file. SQLite would open it read-only or not
    /// at all. Only Windows enforces a hold, and only there is it safe to open a store's file past SQLite.
    /// </summary>
    public static bool KeepOut(string path, FileAccess access) => OperatingSystem.IsWindows() && IsHeld(path, access);

    public static bool IsHeld(string path, FileAccess access)
    {
        try
        {
            File.OpenHandle(path, FileMode.Open, access, FileShare.ReadWrite | FileShare.Delete).Dispose();
            return false;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // Any other fault is left for SQLite to meet.
            return e is IOException fault && IsHold(fault);
        }
    }
}
