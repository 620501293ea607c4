namespace SignFull.Core.Common;

/// <summary>Says when two full paths name the same file.</summary>
internal static class FilePaths
{
    private const int MaxLinks = 40;

    /// <summary>Case makes no difference on Windows and macOS, as their file systems come.</summary>
    public static StringComparer Comparer { get; } =
        OperatingSystem.IsWindows() || OperatingSystem.IsMacOS()
            ? StringComparer.OrdinalIgnoreCase
            : StringComparer.Ordinal;

    /// <summary>The path with every link in it followed, those of its folders too. The file need not exist.</summary>
    public static string Real(string path)
    {
        int links = 0;
        return Follow(Path.GetFullPath(path));

        string Follow(string full)
        {
            if (Path.GetDirectoryName(full) is not { } folder)
            {
                return full;
            }

            folder = Follow(folder);
            string here = Path.Join(folder, Path.GetFileName(full));
            return LinkTarget(here) is { } target && ++links <= MaxLinks
                ? Follow(Path.GetFullPath(target, folder))
                : here;
        }
    }

    private static string? LinkTarget(string path)
    {
        try
        {
            return new FileInfo(path).LinkTarget;
        }
        catch (Exception e) when (e.IsFileFault())
        {
            // A folder on the way may be closed to this user. Opening the file reports any real fault.
            return null;
        }
    }
}
