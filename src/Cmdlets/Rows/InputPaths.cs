using System.IO.Enumeration;
using System.Management.Automation;
using SignFull.Core.Common;

namespace SignFull.Cmdlets;

/// <summary>Finds the files that -Path and -LiteralPath name.</summary>
internal static class InputPaths
{
    /// <param name="resolve">Makes a path full, taking it literally.</param>
    /// <param name="takesFolders">A folder stands for the files in it, at any depth.</param>
    public static List<string> Resolve(
        SessionState session, IEnumerable<string> paths, bool literal, Func<string, string> resolve,
        bool takesFolders = false)
    {
        var files = new List<string>();
        var seen = new HashSet<string>(FilePaths.Comparer);
        foreach (string path in paths)
        {
            string full = resolve(path);
            bool isPattern = !literal && WildcardPattern.ContainsWildcardCharacters(path);
            List<string> found = isPattern || (!literal && path.Contains('`')) ? Expand(session, path) : [];

            if (found.Count == 0 && takesFolders && Directory.Exists(full))
            {
                found = FilesUnder(full);
            }
            else if (found.Count == 0)
            {
                // A name with brackets that matches nothing as a pattern is meant as it stands.
                found.Add(File.Exists(full) ? full : throw NotFound(path, full, isPattern));
            }

            foreach (string file in found)
            {
                if (seen.Add(file))
                {
                    files.Add(file);
                }
            }
        }

        return files;
    }

    /// <summary>
    /// Hidden files are left out, as by Get-ChildItem, and so are links, which would repeat their targets.
    /// </summary>
    private static List<string> FilesUnder(string folder)
    {
        var options = new EnumerationOptions { RecurseSubdirectories = true, IgnoreInaccessible = false };
        try
        {
            var files = new FileSystemEnumerable<string>(folder, (ref entry) => entry.ToFullPath(), options)
            {
                ShouldIncludePredicate = (ref entry) => !entry.IsDirectory && !IsLink(ref entry),
                ShouldRecursePredicate = (ref entry) => !IsLink(ref entry),
            };
            return [.. files.Order(StringComparer.Ordinal)];
        }
        catch (Exception e) when (e.IsFileFault())
        {
            throw FileErrors.ReadFailed(folder, e, "those of the folders in it");
        }
    }

    // The ReparsePoint attribute would not do: every file in a OneDrive folder has it.
    private static bool IsLink(ref FileSystemEntry entry) => entry.ToFileSystemInfo().LinkTarget is not null;

    private static List<string> Expand(SessionState session, string pattern)
    {
        try
        {
            return [.. session.Path.GetResolvedProviderPathFromPSPath(pattern, out _).Where(File.Exists).Order(StringComparer.Ordinal)];
        }
        catch (Exception e) when (e is ItemNotFoundException or WildcardPatternException)
        {
            return [];
        }
    }

    private static SignFullException NotFound(string path, string full, bool isPattern)
    {
        string message = Directory.Exists(full) ? $"'{full}' is a folder. Name a file, or use a wildcard such as '{Path.Combine(path, "*.csv")}'."
            : path.StartsWith("@{", StringComparison.Ordinal) ? "A path is expected here, and these are rows. Pipe them in."
            : path.All(char.IsAsciiDigit) ? $"Cannot find the file '{full}'. A value with no parameter name is taken for -Path: write the name before {path}."
            : isPattern ? $"No file matches '{full}'. Check the pattern."
            : $"Cannot find the file '{full}'. Check the path.";
        return new(ErrorId.FileNotFound, Fault.NotFound, message) { Target = path };
    }
}
