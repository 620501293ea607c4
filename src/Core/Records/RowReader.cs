using SignFull.Core.Common;
using SignFull.Core.Records.Binding;
using SignFull.Core.Records.Cells;

namespace SignFull.Core.Records;

/// <summary>Turns files and objects into batches of one layout. The sink is called in order, on the caller's thread.</summary>
internal sealed class RowReader
{
    private readonly ReadOptions _options;
    private readonly Work _work;
    private readonly ColumnBinder _binder;
    private readonly BatchWriter _writer;
    private readonly ObjectCollector _objects = new(null);
    private readonly List<FileTraits> _files = [];
    private SourceBinding? _objectBinding;

    public RowReader(ReadOptions options, Work work, Action<RowBatch> sink)
    {
        options.Validate();
        (_options, _work) = (options, work);
        _binder = new ColumnBinder(options, work);
        _writer = new BatchWriter(work, options.WarnOfRepeatedIds, sink);
    }

    /// <summary>Set before the first file, so that output says which file each row came from.</summary>
    public bool ReadsSeveralFiles { get; set; }

    /// <summary>The files that have been read, with rows or without.</summary>
    public IReadOnlyList<FileTraits> Files => _files;

    /// <summary>The columns of a file, from its first rows.</summary>
    /// <param name="wanted">
    /// Dotted paths that are listed too if the rows have them. One that ends in a dot
    /// stands for those under it.
    /// </param>
    public static IReadOnlyList<string> ColumnsOf(string path, ReadOptions options, params string[] wanted)
    {
        if (FileFormats.Read(new(path), options, new Work()).FirstOrDefault()?.Invoke() is not { } table)
        {
            return [];
        }

        IEnumerable<int> paths = wanted.SelectMany(Find).Where(ColumnSet.IsPath);
        return [.. table.Columns.Names, .. paths.Select(table.Columns.NameOf)];

        List<int> Find(string name) =>
            table.Find(name.TrimEnd('.')) is not (>= 0 and int column)
                ? []
                : name.EndsWith('.') ? table.PathsUnder(column) : [column];
    }

    /// <summary>This thread decodes the file and cuts it up, while others split the pieces and read their numbers.</summary>
    public void ReadFile(string path)
    {
        Finish();
        var pending = new Queue<Task<BoundTable>>();
        SourceBinding? binding = null;
        var file = new FileTraits(path);
        _files.Add(file);
        foreach (Func<CellTable> read in FileFormats.Read(file, _options, _work))
        {
            // The columns of JSON may change from table to table; its tables are ready, and nothing is gained by another thread.
            if (binding is { Columns.CanGrow: false } settled && _work.Threads > 1)
            {
                pending.Enqueue(Task.Run(() => settled.Apply(read())));
            }
            else if (Bind(read(), file, ref binding) is { } table)
            {
                _writer.Write(table, path, ReadsSeveralFiles);
            }

            WritePending(keep: Math.Min(_work.Threads, 8));
        }

        WritePending(keep: 0);
        _writer.WarnOfZeros();

        void WritePending(int keep)
        {
            while (pending.Count > keep)
            {
                _writer.Write(pending.Dequeue().GetAwaiter().GetResult(), path, ReadsSeveralFiles);
            }
        }
    }

    /// <summary>Adds one object by its properties. The spans are not kept.</summary>
    /// <param name="pattern">
    /// Given if <paramref name="original"/> can be rebuilt, so that it need not be kept
    /// alive.
    /// </param>
    public void Add(
        ReadOnlySpan<string> names, ReadOnlySpan<object?> values, object? original, IRowPattern? pattern = null)
    {
        _objects.Add(names, values, original, pattern: pattern);
        WriteObjects(_objects.IsFull);
    }

    /// <summary>Adds a string or an array, as a row with the one column Value.</summary>
    public void AddValue(object? value, object? original)
    {
        _objects.AddValue(value, original);
        WriteObjects(_objects.IsFull);
    }

    /// <summary>Hands over the objects that are still held.</summary>
    public void Finish()
    {
        WriteObjects(_objects.Count > 0);
        _writer.WarnOfZeros();
    }

    private void WriteObjects(bool isDue)
    {
        if (isDue && Bind(_objects.Take(), null, ref _objectBinding) is { } table)
        {
            _writer.Write(table, null, isOneOfSeveral: false);
            _work.Progress("Reading rows", _writer.Count);
        }
    }

    private BoundTable? Bind(CellTable table, FileTraits? traits, ref SourceBinding? binding)
    {
        string? file = traits?.Path;
        table.Columns.OtherNames = _options.OtherNames;
        traits?.Columns = table.Columns.Names;
        if (table.Count == 0)
        {
            _binder.Check(table, file);
            return null;
        }

        if (table.Columns is { Count: 1, UnreadColumn: 0 } && table.Faults is [RowFault first, ..])
        {
            throw new SignFullException(first.Id, Fault.Data, FormattableString.Invariant($"No row of '{file}' can be read. Line {table.Lines![first.Row]}: {first.Detail}")) { Target = file };
        }

        if (!ReferenceEquals(binding?.Columns, table.Columns))
        {
            binding = _binder.Bind(table, file, binding);
        }

        return binding!.Apply(table);
    }
}
