using System.Collections;
using System.Text.Json;
using SignFull.Core.Matching.Grouping;
using SignFull.Core.Partitioning.Files;
using SignFull.Core.Records;
using SignFull.Core.Records.Cells;
using SignFull.Core.Records.Json;

namespace SignFull.Core.Partitioning.Stages;

/// <summary>
/// Some rows with their ids and all their columns, compared or not, as keep and merge rules read them.
/// Each is empty until it is loaded, so that only those that end in a group take room.
/// </summary>
internal sealed class WholeRows
{
    // The id column of a file that has none, under a name that no other file's column has.
    private const string RowNumber = "\0";

    private readonly StagePart _part;
    private readonly long[] _numbers;
    private readonly RowRanges _ranges;
    private readonly List<Source> _sources = [];

    /// <param name="numbers">Rising. A row's place among them is its number in <see cref="Table"/>.</param>
    public WholeRows(StagePart part, long[] numbers)
    {
        (_part, _numbers, _ranges) = (part, numbers, FitStage.ReadRanges(part.Folder));
        for (int file = 0; file < part.Folder.PartCount(Stage.Read); file++)
        {
            (long start, long end) = _ranges.OfFile(file);
            AddSource(file, PlaceOf(start), PlaceOf(end));
        }
    }

    public RowTable Table { get; } = new();

    public static bool AreNeeded(WorkFolder folder) => folder.Options.RanksRows || folder.Merges;

    /// <summary>
    /// The rows that show how to read the columns of -KeepBy and -MergeRule; null if there are no such columns.
    /// </summary>
    public static RowTable? Examples(StagePart part)
    {
        if (part.Folder.Settings is { KeepBy: null, MergeRule.Count: 0 })
        {
            return null;
        }

        long[] numbers = [.. ValueOrder.ExampleRows(FitStage.ReadRanges(part.Folder).RowCount)];
        var examples = new WholeRows(part, numbers);
        Array.ForEach(numbers, number => examples.Want(number, id: null));
        examples.Load();
        return examples.Table;
    }

    /// <summary>Saves a batch's cells, if they are needed.</summary>
    /// <param name="columns">Those of the file so far.</param>
    /// <param name="firstRow">Within the file.</param>
    public static void Write(StagePart part, RowBatch batch, IReadOnlyList<string> columns, long firstRow)
    {
        if (!AreNeeded(part.Folder))
        {
            return;
        }

        if (batch.IdColumn is { } name && part.Output.LengthOf(ReadStage.IdColumn) == 0)
        {
            part.Output[ReadStage.IdColumn].Write(name);
        }

        int[] sources = [.. columns.Select(batch.IndexOfColumn)];
        for (int row = 0; row < batch.Count; row++)
        {
            BinaryWriter writer = part.Output[ReadStage.Cells];
            writer.Write7BitEncodedInt64(firstRow + row);
            writer.Write7BitEncodedInt(sources.Length);
            foreach (int source in sources)
            {
                object? value = source < 0 ? null : batch.Value(row, source);
                writer.Write(value is ICollection);
                writer.Write(ResultFile.TextOf(value));
            }
        }
    }

    /// <summary>Marks a row for loading, and gives it its id, which is all that decisions ask of it.</summary>
    public void Want(long number, string? id)
    {
        int place = PlaceOf(number);
        Source source = _sources[Table.BatchOf(place)];
        object?[] cells = source.Rows[place - source.First] = new object?[source.Width];
        cells[source.IdColumn] = id;
    }

    /// <summary>Fills in the other cells of the rows that are wanted.</summary>
    public void Load()
    {
        foreach (Source source in _sources)
        {
            using PartFile file = _part.Folder.Open(Stage.Read, source.File);
            BinaryReader reader = file.Section(ReadStage.Cells);
            for (long start = _ranges.OfFile(source.File).Start; reader.HasMore();)
            {
                _part.Work.Progress("Reading grouped rows", reader.BaseStream.Position, reader.BaseStream.Length);
                int place = Array.BinarySearch(_numbers, start + reader.Read7BitEncodedInt64());
                ReadCells(reader, place < 0 ? [] : source.Rows[place - source.First]);
            }
        }
    }

    private void ReadCells(BinaryReader reader, object?[] cells)
    {
        for (int column = 0, count = reader.Read7BitEncodedInt(); column < count; column++)
        {
            bool isNested = reader.ReadBoolean();
            if (cells.Length > 0 && cells[column] is null)
            {
                cells[column] = isNested ? ReadNested(reader) : reader.ReadString();
            }
            else
            {
                reader.BaseStream.Seek(reader.Read7BitEncodedInt(), SeekOrigin.Current);
            }
        }
    }

    // An array or object is saved as JSON, since a rule may name a path into it.
    private object? ReadNested(BinaryReader reader)
    {
        var json = new Utf8JsonReader(reader.ReadBytes(reader.Read7BitEncodedInt()), JsonValues.Options);
        return json.Read() && new JsonValues(_part.Folder.Root).TryRead(ref json, out object? value) ? value : null;
    }

    private int PlaceOf(long number) => Array.BinarySearch(_numbers, number) is var at && at < 0 ? ~at : at;

    private void AddSource(int file, int first, int end)
    {
        if (first == end)
        {
            return;
        }

        using PartFile part = _part.Folder.Open(Stage.Read, file);
        string[] names = ReadStage.ColumnsOf(part);
        string id = part.Section(ReadStage.IdColumn).ReadAll(reader => reader.ReadString()).FirstOrDefault(RowNumber);
        var columns = new ColumnSet([.. names.Union([id], StringComparer.OrdinalIgnoreCase)]);
        object?[][] rows = [.. Enumerable.Repeat<object?[]>([], end - first)];
        var source = new Source(file, first, rows, columns.Count, columns.IndexOf(id));
        _sources.Add(source);
        Table.Add(new(_part.Folder.Layout, new ObjectTable(columns, source.Rows), [], source.IdColumn));
    }

    /// <summary>The rows that come from one input file.</summary>
    private sealed record Source(int File, int First, object?[][] Rows, int Width, int IdColumn);
}
