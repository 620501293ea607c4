using System.Collections;
using System.Globalization;
using System.Management.Automation;
using SignFull.Core.Common;
using SignFull.Core.Evaluation;
using SignFull.Core.Matching;
using SignFull.Core.Records;
using static System.FormattableString;

namespace SignFull.Cmdlets;

/// <summary>
/// Reads the output of Find-NearDuplicate or Join-NearMatch into groups, whether its values are live or
/// have been through a file as text.
/// </summary>
internal sealed class ReviewRows(ColumnFilter filter)
{
    private const int Id = 0, HeadId = 1, Similarity = 2, IsDuplicate = 3, StandardError = 4, Probability = 5;
    private const int FirstCell = 6, Hidden = -1;

    // A property's place among the verdict's values, which the cells follow.
    private readonly Dictionary<string, int> _places = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<string> _names = [];
    private readonly List<object?> _values = [];
    private VerdictColumns? _verdict;

    public List<string> Columns { get; } = [];

    public ReviewGroups Groups { get; } = new();

    public long Count { get; private set; }

    /// <summary>Null until a row has come.</summary>
    public bool? IsJoin => _verdict?.IsJoin;

    public void Add(PSObject item)
    {
        Count++;
        ShellValues.ReadColumns(item, _names, _values);
        _verdict ??= Place(VerdictColumns.Of(_names));
        if (filter.OpensObjects)
        {
            OpenObjects();
        }

        Span<int> places = _names.Count <= 256 ? stackalloc int[_names.Count] : new int[_names.Count];
        for (int i = 0; i < places.Length; i++)
        {
            places[i] = PlaceOf(_names[i]);
        }

        if (!places.Contains(Id) || !places.Contains(HeadId) || !places.Contains(Similarity))
        {
            throw NotAResult(item, _verdict);
        }

        object?[] verdict = new object?[FirstCell];
        string?[] cells = new string?[Columns.Count];
        for (int i = 0; i < places.Length; i++)
        {
            if (places[i] >= FirstCell)
            {
                cells[places[i] - FirstCell] = InvariantText.Of(ShellValues.Plain(_values[i]));
            }
            else if (places[i] != Hidden)
            {
                verdict[places[i]] = ShellValues.Plain(_values[i]);
            }
        }

        Add(verdict, cells);
    }

    /// <summary>Adds the columns of a run's input that no row has brought.</summary>
    public void AddColumnsOf(MatchInput input)
    {
        // Rows that have come have named their own paths.
        if (!filter.OpensObjects || Count == 0)
        {
            SourceColumn[] sources = SourceColumn.Of(input);
            var shown = sources.SelectMany(source => filter.OpensObjects ? source.Paths(input) : [source.OutputName]);
            foreach (string name in shown)
            {
                PlaceOf(name);
            }
        }
    }

    public void CheckFilter()
    {
        if (_places.Count > 0)
        {
            filter.Check([.. _places.Keys, .. Count == 0 ? VerdictColumns.All : []]);
        }
    }

    /// <summary>Replaces each nested object by its dotted paths. The objects of a list share theirs.</summary>
    private void OpenObjects()
    {
        var leaves = new OrderedDictionary<string, object?>(StringComparer.OrdinalIgnoreCase);
        for (int i = 0; i < _names.Count; i++)
        {
            Open(_names[i], ShellValues.Plain(_values[i]));
        }

        _names.Clear();
        _names.AddRange(leaves.Keys);
        _values.Clear();
        _values.AddRange(leaves.Values);

        void Open(string name, object? value)
        {
            if (value is IDictionary map)
            {
                foreach (object key in map.Keys)
                {
                    Open($"{name}.{key}", map[key]);
                }
            }
            else if (value is object?[] items && items.Any(item => item is IDictionary or object?[]))
            {
                Array.ForEach(items, item => Open(name, item));
            }
            else
            {
                leaves[name] = leaves.TryGetValue(name, out object? earlier) ? new[] { earlier, value } : value;
            }
        }
    }

    private void Add(object?[] verdict, string?[] cells)
    {
        string id = InvariantText.Of(verdict[Id]), headId = InvariantText.Of(verdict[HeadId]);
        if (_verdict!.IsJoin)
        {
            // A row without a partner has no score.
            if (verdict[Similarity] is not (null or ""))
            {
                Groups.AddMatch(headId, Scored(id, cells, verdict));
            }

            return;
        }

        // A spreadsheet saves True in its own language; the ids then tell.
        if (bool.TryParse(InvariantText.Of(verdict[IsDuplicate]), out bool isDuplicate) ? isDuplicate : id != headId)
        {
            Groups.AddDuplicate(Scored(id, cells, verdict), headId);
        }
        else
        {
            Groups.AddKeeper(new(id, cells));
        }
    }

    private ReviewRow Scored(string id, string?[] cells, object?[] verdict)
    {
        double error = verdict[StandardError] is null or "" ? 0 : Number(verdict, StandardError, 0, double.MaxValue);
        return new(id, cells, Number(verdict, Similarity, -1, 1), error)
        {
            Probability = verdict[Probability] is null or "" ? null : Number(verdict, Probability, 0, 1),
        };
    }

    private VerdictColumns Place(VerdictColumns columns)
    {
        string?[] names = [.. columns.Required, columns.IsDuplicate, columns.StandardError, columns.Probability];
        foreach ((int place, string? name) in names.Index().Where(entry => entry.Item is not null))
        {
            _places[name!] = place;
        }

        return columns;
    }

    private int PlaceOf(string name)
    {
        if (!_places.TryGetValue(name, out int place))
        {
            _places[name] = place = filter.Shows(name, mayBeJoin: IsJoin != false) ? FirstCell + Columns.Count : Hidden;
            if (place != Hidden)
            {
                Columns.Add(name);
            }
        }

        return place;
    }

    /// <summary>These numbers are too small for a thousands separator, so any culture's decimal mark is safe to accept.</summary>
    private double Number(object?[] verdict, int place, double least, double most)
    {
        if (verdict[place] is not double value)
        {
            string text = InvariantText.Of(verdict[place]).Replace(',', '.').Replace('\u066B', '.').Replace('\u2212', '-');
            text = string.Concat(text.Where(character => char.GetUnicodeCategory(character) != UnicodeCategory.Format));
            value = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double parsed) ? parsed : double.NaN;
        }

        if (value >= least && value <= most)
        {
            return value;
        }

        string name = _places.First(entry => entry.Value == place).Key;
        throw new SignFullException(ErrorId.InvalidNumber, Fault.Data,
            Invariant($"Row {Count}: {name} is '{InvariantText.Of(verdict[place])}', which no run gives. ")
            + "Mend the value, or pipe the output in unchanged.")
        { Target = verdict[place] };
    }

    private SignFullException NotAResult(PSObject item, VerdictColumns columns)
    {
        const string Sources = "Pipe in Find-NearDuplicate with -Return Groups, All or Duplicates, or Join-NearMatch";
        string remedy = !columns.IsJoin && _names.Contains("QueryId", StringComparer.OrdinalIgnoreCase)
            ? $"Pairs and neighbours carry neither the rows' text nor their groups. {Sources}."
            : $"{Sources}, or Import-Csv of their saved output. Unique and Merged have no duplicates left.";
        string missing = string.Join(" or ", columns.Required.Except(_names, StringComparer.OrdinalIgnoreCase));
        return new(ErrorId.NotADuplicateRow, Fault.Data, Invariant($"Row {Count} has no {missing}. {remedy}")) { Target = item };
    }
}
