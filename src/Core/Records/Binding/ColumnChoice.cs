using System.IO.Enumeration;
using SignFull.Core.Common;
using SignFull.Core.Records.Cells;
using SignFull.Core.Records.Files;

namespace SignFull.Core.Records.Binding;

/// <summary>The id column of a source, and the columns that the options leave to be compared.</summary>
internal sealed class ColumnChoice
{
    private readonly Sample _sample;
    private readonly bool[] _isExcluded;
    private readonly bool[] _isNamed;

    /// <param name="isFirst">Nothing is expected of the source yet, so a name in -ExcludeProperty that it lacks is a slip.</param>
    public ColumnChoice(Sample sample, ReadOptions options, bool isFirst)
    {
        _sample = sample;
        ColumnSet columns = sample.Columns;
        Id = options.IdProperty is { } id ? Require(id, options.IdParameter)
            : options.UsualId is { } usual && columns.IndexOf(usual.Trim()) is >= 0 and int present ? present
            : columns.IndexOf(columns.IdName);
        _isExcluded = new bool[columns.Count];
        _isNamed = new bool[columns.Count];
        foreach (string pattern in options.ExcludeProperty ?? [])
        {
            Match(pattern, isFirst && !IsPattern(pattern) ? "-ExcludeProperty" : null).ForEach(column => _isExcluded[column] = true);
        }

        // Ids and keys are compared only where -Property spells out their names.
        bool[] isSetAside = new bool[columns.Count];
        foreach (string key in options.KeyColumns)
        {
            isSetAside[Require(key, "the call")] = true;
        }

        bool[] isTaken = [.. _isExcluded];
        IReadOnlyList<string>? listed = options.IsPropertyShared && columns.Origin == ColumnOrigin.Bare ? null : options.Property;
        foreach (string? pattern in listed ?? (IReadOnlyList<string?>)[null])
        {
            bool isExact = pattern is not null && columns.IndexOf(pattern.Trim()) >= 0;
            foreach (int column in Match(pattern, options.PropertyParameter))
            {
                if (!isTaken[column] && (isExact || !(column == Id || isSetAside[column] || IsPadding(column))))
                {
                    (isTaken[column], _isNamed[column]) = (true, isExact);
                    Candidates.Add(column);
                }
            }
        }
    }

    /// <summary>-1 where there is none.</summary>
    public int Id { get; }

    public List<int> Candidates { get; } = [];

    public bool IsExcluded(int column) => _isExcluded[column];

    /// <summary>Whether -Property names the column in full.</summary>
    public bool IsNamed(int column) => _isNamed[column];

    private static bool IsPattern(string name) => name.AsSpan().ContainsAny('*', '?');

    /// <param name="pattern">Null for every column.</param>
    /// <param name="parameter">What to blame if nothing matches; null if that is no error.</param>
    private List<int> Match(string? pattern, string? parameter)
    {
        ColumnSet columns = _sample.Columns;
        if (pattern is not null && columns.IndexOf(pattern.Trim()) is >= 0 and int exact)
        {
            return [exact];
        }

        List<int> found = [];
        for (int column = 0; column < columns.Count; column++)
        {
            if (pattern is null || FileSystemName.MatchesSimpleExpression(pattern, columns.Names[column]))
            {
                found.Add(column);
            }
        }

        return found.Count > 0 || pattern is null || parameter is null ? found : throw NotFound(pattern, parameter);
    }

    private int Require(string name, string parameter) => _sample.Columns.IndexOf(name.Trim()) is >= 0 and int column ? column : throw NotFound(name, parameter);

    /// <summary>A column that is no part of the data: a LIBSVM label, the row index of pandas or R, or what a closing delimiter makes.</summary>
    private bool IsPadding(int column)
    {
        ColumnSet columns = _sample.Columns;
        if (columns.Origin == ColumnOrigin.Libsvm)
        {
            return column == LineFile.LabelColumn;
        }

        string name = columns.Names[column];
        return columns.Count > 1 && (ColumnSet.IsPlaceholder(name) || name == "Unnamed: 0")
            && ((column == 0 && !ColumnSet.IsPlaceholder(columns.Names[1]) && _sample[0].IsNumeric) || (column > 0 && _sample[column].IsBlank));
    }

    private SignFullException NotFound(string name, string parameter)
    {
        string remedy = _sample.Columns.Origin == ColumnOrigin.Numbered ? "It has no header: name its columns with -Header."
            : _sample.Columns.Names is [string only] && only.AsSpan().ContainsAny(",;|\t") ? "Check the -Delimiter that it was read with."
            : name.Contains(',') ? "To give several names, put no quotes around the whole list."
            : "Use one of those names.";
        return new(ErrorId.ColumnNotFound, Fault.Argument,
            $"There is no column '{name}', which {parameter} asks for, in {_sample.Name}. Its columns are {ColumnSet.List(_sample.Columns.Names, 30)}. {remedy}")
        { Target = name };
    }
}
