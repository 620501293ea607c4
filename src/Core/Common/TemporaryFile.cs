namespace SignFull.Core.Common;

internal static class TemporaryFile
{
    /// <summary>A file that only this user can read, and that is gone once it is closed or the process dies.</summary>
    public static FileStream Create()
    {
        string path = Path.GetTempFileName();
        var stream = new FileStream(
            path, FileMode.Open, FileAccess.ReadWrite, FileShare.None, 1 << 16, FileOptions.DeleteOnClose);
        if (!OperatingSystem.IsWindows())
        {
            // Only Windows deletes on close after a kill. Elsewhere an open file outlives its name.
            File.Delete(path);
        }

        return stream;
    }
}
