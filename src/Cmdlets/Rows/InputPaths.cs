using System.Management.Automation;
using SignFull.Core.Common;

namespace SignFull.Cmdlets;

/// <summary>Finds the files that -Path and -LiteralPath name.</summary>
internal static class InputPaths
{
    /// <param name="resolve">Makes a path full, taking it literally.</param>
    public static List<string> Resolve(SessionState session, IEnumerable<string> paths, bool literal, Func<string, string> resolve)
    {
        var files = new List<string>();
        var seen = new HashSet<string>(StringComparer.Ordinal);
        foreach (string path in paths)
        {
            string full = resolve(path);
            bool isPattern = !literal && WildcardPattern.ContainsWildcardCharacters(path);
            List<string> found = isPattern || (!literal && path.Contains('`')) ? Expand(session, path) : [];

            // A name with brackets that matches nothing as a pattern is meant as it stands.
            if (found.Count == 0)
            {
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
