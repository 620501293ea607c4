using SignFull.Core.Common;
using SignFull.Core.Records.Cells;
using SignFull.Core.Records.Numbers;
using static System.FormattableString;

namespace SignFull.Core.Records.Binding;

/// <summary>
/// The first rows of a source, from which its kind and decimal mark are judged. They are counted
/// the same way for files and objects, and always fit in the first table, so batching changes nothing.
/// </summary>
internal sealed class Sample
{
    private const int MaxRows = 1000;
    private const int MaxSize = CellTable.FullSize / 8;

    private readonly Dictionary<int, ColumnProfile> _profiles = [];

    public Sample(CellTable table, string? file)
    {
        (Table, File) = (table, file);
        long size = 0;
        for (int row = 0, faults = 0; row < Math.Min(table.Count, MaxRows) && (size < MaxSize || Rows.Count < 8); row++)
        {
            if (faults < table.Faults.Count && table.Faults[faults].Row == row)
            {
                faults++;
                continue;
            }

            Rows.Add(row);
            size += table.SizeOf(row);
        }
    }

    public CellTable Table { get; }

    public string? File { get; }

    /// <summary>The rows of the table that are in the sample; malformed ones are not.</summary>
    public List<int> Rows { get; } = [];

    public ColumnSet Columns => Table.Columns;

    /// <summary>The source, as a message names it.</summary>
    public string Name => File is null ? "the input" : $"'{File}'";

    public ColumnProfile this[int column] =>
        _profiles.TryGetValue(column, out ColumnProfile? profile)
            ? profile
            : _profiles[column] = new(Table, Rows, column);

    public string[] NamesOf(IEnumerable<int> columns) => [.. columns.Select(Columns.NameOf)];

    /// <summary>The decimal mark that most numbers in these columns show.</summary>
    public DecimalMark FindMark(int[] columns)
    {
        long points = 0, commas = 0, unmarked = 0;
        int ambiguous = -1;
        foreach (int column in columns)
        {
            ColumnProfile profile = this[column];
            (points, commas, unmarked) = (points + profile.Points, commas + profile.Commas, unmarked + profile.Unmarked);
            ambiguous = ambiguous < 0 && profile.AmbiguousRow >= 0 ? column : ambiguous;
        }

        if (points + commas > 0 || ambiguous < 0)
        {
            return points + commas == 0 ? DecimalMark.None : points >= commas ? DecimalMark.Point : DecimalMark.Comma;
        }

        // Where every number has three digits after the same mark, the two readings differ only in scale.
        int row = this[ambiguous].AmbiguousRow;
        string cell = Table.Text(row, ambiguous).ToString();
        char other = cell.Contains('.') ? ',' : '.';
        if (unmarked == 0 && !Rows.Exists(each => Array.Exists(columns, column => Table.Text(each, column).Contains(other))))
        {
            return other == ',' ? DecimalMark.Point : DecimalMark.Comma;
        }

        throw new SignFullException(ErrorId.AmbiguousNumber, Fault.Data,
            Invariant($"In row {row + 1} of {Name}, column '{Columns.NameOf(ambiguous)}': ")
            + Invariant($"{NumberFaults.Describe(NumberProblem.Ambiguous, cell).Detail}"))
        { Target = cell };
    }
}
