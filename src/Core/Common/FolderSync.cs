using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace SignFull.Core.Common;

/// <summary>
/// On Unix a rename survives a power cut only once its folder is on disk. .NET will not open a folder, so libc does.
/// </summary>
internal static class FolderSync
{
    private const int ReadOnly = 0;

    /// <returns>
    /// False on Windows, which has no such call, and where the file system or permissions do not allow it.
    /// </returns>
    public static bool TryFlush(string folder)
    {
        if (OperatingSystem.IsWindows())
        {
            return false;
        }

        int descriptor = Open(Encoding.UTF8.GetBytes(folder + '\0'), ReadOnly);
        if (descriptor < 0)
        {
            return false;
        }

        using var handle = new SafeFileHandle(descriptor, ownsHandle: true);
        return Sync(descriptor) == 0;
    }

    [DllImport("libc", EntryPoint = "open")]
    private static extern int Open(byte[] path, int flags);

    [DllImport("libc", EntryPoint = "fsync")]
    private static extern int Sync(int descriptor);
}
