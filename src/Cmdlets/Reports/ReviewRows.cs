using System.Globalization;
using System.Management.Automation;
using SignFull.Core.Common;
using SignFull.Core.Evaluation;
using SignFull.Core.Records;
using static System.FormattableString;

namespace SignFull.Cmdlets;

/// <summary>Reads Find-NearDuplicate's output into groups, whether its values are live or have been through a file as text.</summary>
/// <param name="isShown">Whether a column belongs in the report.</param>
internal sealed class ReviewRows(Func<string, bool> isShown)
{
    private const int RowId = 0, KeeperId = 1, Similarity = 2, IsDuplicate = 3, StandardError = 4, Hidden = -1;

    private static readonly string[] Verdict = [nameof(RowId), nameof(KeeperId), nameof(Similarity), nameof(IsDuplicate), nameof(StandardError)];

    // A property's place among the verdict's values, which the cells follow.
    private readonly Dictionary<string, int> _places = Verdict.Index().ToDictionary(entry => entry.Item, entry => entry.Index, StringComparer.OrdinalIgnoreCase);
    private readonly List<string> _names = [];
    private readonly List<object?> _values = [];

    public List<string> Columns { get; } = [];

    /// <summary>Every property seen, shown or not.</summary>
    public IEnumerable<string> Properties => _places.Keys;

    public ReviewGroups Groups { get; } = new();

    public long Count { get; private set; }

    public void Add(PSObject item)
    {
        Count++;
        ShellValues.ReadColumns(item, _names, _values);
        Span<int> places = _names.Count <= 256 ? stackalloc int[_names.Count] : new int[_names.Count];
        for (int i = 0; i < places.Length; i++)
        {
            places[i] = PlaceOf(_names[i]);
        }

        if (!places.Contains(RowId) || !places.Contains(KeeperId) || !places.Contains(Similarity))
        {
            throw NotAResult(item);
        }

        object?[] verdict = new object?[Verdict.Length];
        string?[] cells = new string?[Columns.Count];
        for (int i = 0; i < places.Length; i++)
        {
            if (places[i] >= Verdict.Length)
            {
                cells[places[i] - Verdict.Length] = InvariantText.Of(ShellValues.Plain(_values[i]));
            }
            else if (places[i] != Hidden)
            {
                verdict[places[i]] = ShellValues.Plain(_values[i]);
            }
        }

        // A spreadsheet saves True in its own language; the ids then tell.
        string id = InvariantText.Of(verdict[RowId]), keeperId = InvariantText.Of(verdict[KeeperId]);
        if (bool.TryParse(InvariantText.Of(verdict[IsDuplicate]), out bool isDuplicate) ? isDuplicate : id != keeperId)
        {
            double error = verdict[StandardError] is null or "" ? 0 : Number(verdict, StandardError, 0, double.MaxValue);
            Groups.AddDuplicate(new(id, cells, Number(verdict, Similarity, -1, 1), error), keeperId);
        }
        else
        {
            Groups.AddKeeper(new(id, cells));
        }
    }

    private int PlaceOf(string name)
    {
        if (!_places.TryGetValue(name, out int place))
        {
            _places[name] = place = isShown(name) ? Verdict.Length + Columns.Count : Hidden;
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

        return value >= least && value <= most
            ? value
            : throw new SignFullException(ErrorId.InvalidNumber, Fault.Data,
                Invariant($"Row {Count}: {Verdict[place]} is '{InvariantText.Of(verdict[place])}', which Find-NearDuplicate never gives. Mend the value, or pipe its output in unchanged."))
            { Target = verdict[place] };
    }

    private SignFullException NotAResult(PSObject item)
    {
        string remedy = _names.Contains("QueryId", StringComparer.OrdinalIgnoreCase)
            ? "Pairs and matches carry neither the rows' text nor their groups. Pipe in Find-NearDuplicate with -Return Groups, All or Duplicates."
            : "Pipe in Find-NearDuplicate with -Return Groups, All or Duplicates (Unique has no duplicates left), or Import-Csv of its saved output.";
        string missing = string.Join(" or ", Verdict[..IsDuplicate].Except(_names, StringComparer.OrdinalIgnoreCase));
        return new(ErrorId.NotADuplicateRow, Fault.Data, Invariant($"Row {Count} has no {missing}. {remedy}")) { Target = item };
    }
}
