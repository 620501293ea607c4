using System.IO.Enumeration;
using SignFull.Core.Common;
using SignFull.Core.Records.Cells;
using SignFull.Core.Records.Files;

namespace SignFull.Core.Records.Binding;

/// <summary>The id column of a source, and the columns that the options leave to be compared.</summary>
internal sealed class ColumnChoice
{
    private readonly Sample _sample;

    // What messages call -Property where it was given for the first input, and is tried on the reference too.
    private readonly string? _sharedProperty;
    private readonly HashSet<int> _excluded = [];
    private readonly HashSet<int> _named = [];

    /// <param name="isFirst">Nothing is expected of the source yet, so a name in -ExcludeProperty that it lacks is a slip.</param>
    public ColumnChoice(Sample sample, ReadOptions options, bool isFirst)
    {
        (_sample, _sharedProperty) = (sample, options.IsPropertyShared ? options.PropertyParameter : null);
        Id = options.IdProperty is { } id ? Require(id, options.IdParameter)
            : options.UsualId is { } usual && Find(usual) is >= 0 and int present ? present
            : Find(sample.Columns.IdName);
        foreach (string pattern in options.ExcludeProperty ?? [])
        {
            _excluded.UnionWith(Match(pattern, isFirst && !IsPattern(pattern) ? "-ExcludeProperty" : null));
        }

        // Ids and keys are compared only where -Property spells out their names.
        HashSet<int> setAside = [Id, .. options.KeyColumns.Select(key => Require(key, "the call"))];
        string[] apart = PathsAmong([.. _excluded, .. options.SingledOut.Select(Find)]);
        string[] apartOrAside = [.. apart, .. PathsAmong(setAside)];
        HashSet<int> taken = [.. _excluded];
        bool ignoresProperty = options.IsPropertyShared && sample.Columns.Origin == ColumnOrigin.Bare;
        IReadOnlyList<string?>? listed = ignoresProperty ? null : options.Property;
        foreach (string? pattern in listed ?? [null])
        {
            bool isExact = pattern is not null && Find(pattern) >= 0;
            IEnumerable<int> columns = Match(pattern, options.PropertyParameter)
                .SelectMany(column => Around(column, isExact ? apart : apartOrAside));
            foreach (int column in columns)
            {
                if ((isExact || !(setAside.Contains(column) || IsPadding(column))) && taken.Add(column))
                {
                    Candidates.Add(column);
                    _named.UnionWith(isExact ? [column] : []);
                }
            }
        }
    }

    /// <summary>-1 where there is none.</summary>
    public int Id { get; }

    public List<int> Candidates { get; } = [];

    public bool IsExcluded(int column) => _excluded.Contains(column);

    /// <summary>Whether -Property names the column in full.</summary>
    public bool IsNamed(int column) => _named.Contains(column);

    private static bool IsPattern(string name) => name.AsSpan().ContainsAny('*', '?');

    private int Find(string name) => _sample.Table.Find(name.Trim());

    private string[] PathsAmong(IEnumerable<int> columns) =>
        _sample.NamesOf(columns.Where(ColumnSet.IsPath));

    private int Require(string name, string parameter) =>
        Find(name) is >= 0 and int column ? column : throw NotFound(name, parameter);

    /// <param name="pattern">Null for every column.</param>
    /// <param name="parameter">What to blame if nothing matches; null if that is no error.</param>
    private List<int> Match(string? pattern, string? parameter)
    {
        IEnumerable<int> all = Enumerable.Range(0, _sample.Columns.Count);
        if (pattern is null)
        {
            return [.. all];
        }

        List<int> found = Find(pattern) is >= 0 and int exact ? [exact] : [.. all.Where(Matches)];
        if (found.Count == 0 && IsPattern(pattern) && pattern.Contains('.'))
        {
            found = [.. all.SelectMany(_sample.Table.Leaves).Where(Matches)];
        }

        return found.Count > 0 || parameter is null ? found : throw NotFound(pattern, parameter);

        bool Matches(int column) => FileSystemName.MatchesSimpleExpression(pattern, _sample.Columns.NameOf(column));
    }

    /// <summary>
    /// A column that has one of these paths in it is taken apart, so that the rest of it
    /// is still compared.
    /// </summary>
    private IEnumerable<int> Around(int column, string[] paths)
    {
        bool holdsPath = !IsExcluded(column) && Array.Exists(paths, path => IsUnder(path, column));
        return holdsPath && _sample.Table.PathsUnder(column) is [_, ..] parts
            ? parts.SelectMany(part => Around(part, paths))
            : [column];
    }

    private bool IsUnder(string path, int column) =>
        path.StartsWith(_sample.Columns.NameOf(column) + '.', StringComparison.OrdinalIgnoreCase);

    /// <summary>A column that is no part of the data: a LIBSVM label, the row index of pandas or R, or what a closing delimiter makes.</summary>
    private bool IsPadding(int column)
    {
        ColumnSet columns = _sample.Columns;
        if (columns.Origin == ColumnOrigin.Libsvm)
        {
            return column == LineFile.LabelColumn;
        }

        if (column == columns.UnreadColumn)
        {
            return true;
        }

        string name = columns.NameOf(column);
        return columns.Count > 1 && (ColumnSet.IsPlaceholder(name) || name == "Unnamed: 0")
            && ((column == 0 && !ColumnSet.IsPlaceholder(columns.Names[1]) && _sample[0].IsNumeric) || (column > 0 && _sample[column].IsBlank));
    }

    private SignFullException NotFound(string name, string parameter)
    {
        string remedy = _sample.Columns.Origin == ColumnOrigin.Numbered ? "It has no header: name its columns with -Header."
            : _sample.Columns.Names is [string only] && only.AsSpan().ContainsAny(",;|\t") ? "Check the -Delimiter that it was read with."
            : name.Contains(',') ? "To give several names, put no quotes around the whole list."
            : parameter == _sharedProperty ? "Give the reference's own names to -ReferenceProperty."
            : "Use one of those names.";

        // For a path that starts well, the names that help are those inside its column.
        ColumnPath? path = ColumnPath.Readings(name, _sample.Columns).FirstOrDefault();
        IReadOnlyList<string> offered = [.. _sample.Columns.Names.SelectMany((other, column) =>
            other == path?.Root ? _sample.NamesOf(_sample.Table.Leaves(column)) : [other])];
        return new(ErrorId.ColumnNotFound, Fault.Argument,
            $"There is no column '{name}', which {parameter} asks for, in {_sample.Name}. "
                + $"Its columns are {ColumnSet.List(offered, 30)}. {remedy}")
        { Target = name };
    }
}
