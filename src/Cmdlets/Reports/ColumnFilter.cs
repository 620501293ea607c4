using System.IO.Enumeration;
using SignFull.Core.Common;
using SignFull.Core.Evaluation;
using SignFull.Core.Records.Cells;

namespace SignFull.Cmdlets;

/// <summary>Which columns -Property and -ExcludeProperty let into a report.</summary>
internal sealed class ColumnFilter(string[] included, string[] excluded)
{
    /// <summary>Whether a nested object is shown as a column for each of its dotted paths.</summary>
    public bool OpensObjects { get; private set; } = included.Concat(excluded).Any(IsPath);

    /// <summary>A run that compares paths has reasons about them.</summary>
    public void Follow(DuplicateRun run) => OpensObjects |= run.Columns.Any(column => IsPath(column.Name));

    /// <param name="mayBeJoin">In a join, Email stands for ReferenceEmail too.</param>
    public bool Shows(string name, bool mayBeJoin)
    {
        bool Names(string pattern) =>
            Matches(pattern, name) || (mayBeJoin && Matches(SourceColumn.ReferencePrefix + pattern, name));

        return (included.Length == 0 || included.Any(Names)) && !excluded.Any(Names);
    }

    /// <summary>A misspelt exclusion would put a private column in a page that gets mailed.</summary>
    public void Check(string[] known)
    {
        bool MatchesNone(string pattern) => !known.Any(name => Matches(pattern, name));
        if (included.Concat(excluded).FirstOrDefault(MatchesNone) is { } unknown)
        {
            throw new SignFullException(ErrorId.ColumnNotFound, Fault.Argument,
                $"The rows have no column '{unknown}'. Choose from: {ColumnSet.List(known, 30)}.")
            { Target = unknown };
        }
    }

    private static bool IsPath(string name) => name.Contains('.', StringComparison.Ordinal);

    // A name stands for the paths under it too.
    private bool Matches(string pattern, string name) =>
        pattern.Equals(name, StringComparison.OrdinalIgnoreCase)
            || FileSystemName.MatchesSimpleExpression(pattern, name)
        || (OpensObjects && FileSystemName.MatchesSimpleExpression(pattern + ".*", name));
}
