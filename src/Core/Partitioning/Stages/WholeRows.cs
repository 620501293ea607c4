using SignFull.Core.Matching;
using SignFull.Core.Partitioning.Files;
using SignFull.Core.Records;
using SignFull.Core.Records.Cells;

namespace SignFull.Core.Partitioning.Stages;

/// <summary>
/// Some rows with their ids and all their columns, compared or not, as a keep rule reads them.
/// Each is empty until it is loaded, so that only those that end in a group take room.
/// </summary>
internal sealed class WholeRows
{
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

    /// <summary>Saves a batch's cells, if the keep rule will ask for them.</summary>
    /// <param name="columns">Those of the file so far.</param>
    /// <param name="firstRow">Within the file.</param>
    public static void Write(StagePart part, RowBatch batch, IReadOnlyList<string> columns, long firstRow)
    {
        if (part.Folder.Options.Keep != KeepRule.MostComplete)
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
                writer.Write(source < 0 ? "" : batch.ValueText(row, source));
            }
        }
    }

    /// <summary>Gives a row its id, which is all that decisions ask of it.</summary>
    public void Name(long number, string id)
    {
        int place = PlaceOf(number);
        Source source = _sources[Table.BatchOf(place)];
        object?[] cells = source.Rows[place - source.First] = new object?[source.Width];
        cells[source.IdColumn] = id;
    }

    /// <summary>Fills in the other cells of the rows that have been named.</summary>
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

    private static void ReadCells(BinaryReader reader, object?[] cells)
    {
        for (int column = 0, count = reader.Read7BitEncodedInt(); column < count; column++)
        {
            if (cells.Length > 0)
            {
                string text = reader.ReadString();
                cells[column] ??= text;
            }
            else
            {
                reader.BaseStream.Seek(reader.Read7BitEncodedInt(), SeekOrigin.Current);
            }
        }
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
        string id = part.Section(ReadStage.IdColumn).ReadAll(reader => reader.ReadString()).FirstOrDefault()
            ?? ColumnSet.FreeName("Id", name => names.Contains(name, StringComparer.OrdinalIgnoreCase));
        var columns = new ColumnSet([.. names.Union([id], StringComparer.OrdinalIgnoreCase)]);
        var source = new Source(file, first, [.. Enumerable.Repeat<object?[]>([], end - first)], columns.Count, columns.IndexOf(id));
        _sources.Add(source);
        Table.Add(new(_part.Folder.Layout, new ObjectTable(columns, source.Rows), [], source.IdColumn));
    }

    /// <summary>The rows that come from one input file.</summary>
    private sealed record Source(int File, int First, object?[][] Rows, int Width, int IdColumn);
}
