namespace SignFull.Core.Common;

internal static class FileLinks
{
    /// <summary>The file that a path names, through any links. It need not exist.</summary>
    /// <exception cref="IOException">The links go round in a circle.</exception>
    public static string Target(string path) =>
        new FileInfo(path).LinkTarget is null ? path : File.ResolveLinkTarget(path, returnFinalTarget: true)!.FullName;
}
