using Parquet;
using Parquet.Meta;
using Parquet.Schema;
using SignFull.Core.Common;
using SignFull.Core.Records.Cells;
using static System.FormattableString;

namespace SignFull.Core.Records.Parquet;

/// <summary>A Parquet file, of which one row group at a time is in memory.</summary>
internal sealed class ParquetFile
{
    private const string Kind = "Parquet file";

    /// <summary>Where pandas saves row labels that have no name.</summary>
    private const string PandasIndex = "__index_level_0__";

    private readonly string _path;
    private readonly Work _work;
    private readonly ParquetReader _reader;
    private readonly SchemaNode _root;
    private readonly DataField[] _fields;
    private readonly ColumnSet _columns;

    /// <param name="stream">Can seek, and is left open.</param>
    public ParquetFile(Stream stream, FileTraits file, Work work)
    {
        (_path, _work) = (file.Path, work);
        _reader = Guard(() => Wait(() => ParquetReader.CreateAsync(stream, new() { UseDateOnlyTypeForDates = true })));
        Guard(() => CheckSize(stream.Length));
        _root = Guard(() => SchemaNode.Build(_reader.Metadata!.Schema, _path));
        _fields = Guard(() => _reader.Schema.GetDataFields());
        _columns = NameColumns();
        file.HeaderCells = _root.Children.ConvertAll(column => column.Name);
        if (_root.Children.Find(column => !column.CanBeWritten) is { } lossy)
        {
            file.Unwritable.Add($"the type of its column '{lossy.Name}'");
        }
    }

    /// <summary>At least one table, so that the columns are known.</summary>
    public IEnumerable<Func<CellTable>> Tables()
    {
        var rows = new List<object?[]>();
        long size = 0, done = 0;
        foreach (ParquetRowGroupReader group in _reader.RowGroups.Where(group => group.RowCount > 0))
        {
            LeafColumn[] leaves = Guard(() => ReadLeaves(group));
            Func<object?[]> readRow = () => _root.ReadRow(leaves);
            for (long row = 0; row < group.RowCount; row++, done++)
            {
                // Tables run on across row groups, since the first must be large enough to judge the columns by.
                if (rows.Count == CellTable.FullCount || size >= CellTable.FullSize)
                {
                    _work.Progress("Reading rows", done, _reader.Metadata!.NumRows);
                    yield return Take();
                }

                rows.Add(Guard(readRow));
                size += ObjectTable.SizeOf(rows[^1]);
            }

            if (!Array.TrueForAll(leaves, leaf => leaf.AtEnd))
            {
                throw FormatErrors.Damaged(Kind, _path);
            }
        }

        yield return Take();

        Func<CellTable> Take()
        {
            var table = new ObjectTable(_columns, [.. rows]);
            rows.Clear();
            size = 0;
            return () => table;
        }
    }

    /// <summary>
    /// The library is asynchronous throughout, and must not come back to a thread that is waiting for it.
    /// </summary>
    private static T Wait<T>(Func<Task<T>> step) => Task.Run(step).GetAwaiter().GetResult();

    private T Guard<T>(Func<T> step) => FormatErrors.Guard(Kind, _path, step);

    private LeafColumn[] ReadLeaves(ParquetRowGroupReader group)
    {
        // They are not needed, and the library fails on those of some types.
        group.RowGroup.Columns.ForEach(chunk => chunk.MetaData!.Statistics = null);
        Task<LeafColumn> Read(SchemaNode node) =>
            LeafColumn.ReadAsync(group, _fields[node.FirstLeaf], node, _work.Token);
        return [.. _root.Leaves().Select(node => Wait(() => Read(node)))];
    }

    private ColumnSet NameColumns()
    {
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        var names = new List<string>();
        foreach (SchemaNode column in _root.Children)
        {
            string name = string.IsNullOrWhiteSpace(column.Name) ? ColumnSet.Placeholder(1) : column.Name.Trim();
            names.Add(ColumnSet.FreeName(name, taken.Contains));
            taken.Add(names[^1]);
        }

        return taken.Contains(PandasIndex) && !taken.Contains("id") ? new(names) { IdName = PandasIndex } : new(names);
    }

    private bool CheckSize(long length)
    {
        double total = 0;
        foreach (RowGroup group in _reader.Metadata!.RowGroups)
        {
            double values = Math.Max(group.NumRows, group.Columns.Sum(chunk => (double)chunk.MetaData!.NumValues));
            double bytes = group.Columns.Sum(chunk => (double)chunk.MetaData!.TotalUncompressedSize);
            if (values > UnpackLimits.MaxCells || bytes > UnpackLimits.MaxBytes)
            {
                string limit = Invariant($"{UnpackLimits.MaxCells:N0} values or {UnpackLimits.MaxBytes >> 30} GB");
                throw InputLimits.Exceeded(
                    $"A row group of '{_path}' holds more than {limit}, the limit. Write it with smaller row groups.",
                    _path);
            }

            // A run of equal values takes next to no bytes, so each value counts as one.
            total += Math.Max(values, bytes);
        }

        UnpackLimits.CheckRatio(_path, length, total, "Save the columns to compare as CSV.");
        return true;
    }
}
