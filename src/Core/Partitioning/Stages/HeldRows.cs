using SignFull.Core.Features;
using SignFull.Core.Matching.Candidates;
using SignFull.Core.Partitioning.Routes;
using SignFull.Core.Records;
using SignFull.Core.Records.Cells;
using SignFull.Core.Search.Bands;

namespace SignFull.Core.Partitioning.Stages;

/// <summary>
/// Some text rows as the table that the code of one machine takes. Each is blank until it is
/// loaded, since a task needs the text of few of the rows whose sketches or pairs it holds.
/// </summary>
internal sealed class HeldRows
{
    private readonly TextForm _form;
    private readonly long[] _numbers;
    private readonly object?[][] _cells;

    /// <param name="numbers">Rising. A row's place among them is its number in <see cref="Table"/>.</param>
    public HeldRows(TextForm form, long[] numbers)
    {
        (_form, _numbers, _cells) = (form, numbers, [.. Enumerable.Repeat<object?[]>([], numbers.Length)]);
        var cells = new ObjectTable(new ColumnSet(form.Columns), _cells);
        var layout = new RowLayout(RowKind.Text, form.Columns, 0);
        Table.Add(new(layout, cells, [.. Enumerable.Range(0, form.Columns.Length)], idColumn: -1));
    }

    public HeldRows(TextForm form, List<RowSketch> sketches, IEnumerable<PackedRow> loaded)
        : this(form, [.. sketches.Select(sketch => sketch.Row)])
    {
        foreach (PackedRow row in loaded)
        {
            Load(row);
        }
    }

    public RowTable Table { get; } = new();

    /// <summary>A row that is not among the numbers is passed over.</summary>
    public void Load(PackedRow row)
    {
        if (Array.BinarySearch(_numbers, row.Row) is >= 0 and int place)
        {
            _cells[place] = _form.Cells(row.Content);
        }
    }

    /// <param name="sketches">One for each row, made with these features.</param>
    public SketchedRows With(
        List<RowSketch> sketches, WorkFolder folder, FeatureMap features, BandSymbols? symbols = null) =>
        new(
            Table,
            folder.MatrixOf(features),
            [.. sketches.Select(sketch => sketch.Code)],
            [.. sketches.Select(sketch => RowSketch.Widen(sketch.Content))],
            folder.Settings.GroupBy.Count > 0 ? [.. sketches.Select(sketch => sketch.Key)] : null)
        {
            Symbols = symbols,
        };
}
