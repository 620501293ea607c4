namespace SignFull.Core.Storage.Files;

/// <summary>
/// Lets one writer at a time at a store, through an empty file beside it that the system unlocks when its holder dies.
/// SQLite's lock alone cannot guard a store that does not exist yet, and on Unix it is lost as soon as any other
/// part of the process, such as Get-FileHash, closes the file.
/// </summary>
internal static class WriterLock
{
    /// <returns>The lock, or null if somebody else has it.</returns>
    public static IDisposable? TryTake(string storePath)
    {
        string path = storePath + "-lock";
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite,
                FileShare.None, bufferSize: 0, FileOptions.DeleteOnClose);
        }
        catch (IOException e) when (FileHolds.IsHold(e))
        {
            return null;
        }
        catch (UnauthorizedAccessException) when (OperatingSystem.IsWindows() && File.Exists(path))
        {
            // Windows denies access to a file while it is being deleted.
            return null;
        }
    }
}
