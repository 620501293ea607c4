using System.Globalization;
using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Matching.Grouping;
using SignFull.Core.Matching.Joining;
using SignFull.Core.Partitioning.Files;
using SignFull.Core.Partitioning.Format1;
using SignFull.Core.Records;

namespace SignFull.Core.Partitioning.Stages;

/// <summary>Streams one input file into packed rows, which later stages can enter anywhere, and samples it on the way.</summary>
internal static class ReadStage
{
    /// <summary>The number of rows, then the name of every column that any row has.</summary>
    public const int Summary = StagePart.FirstSection;
    public const int FitSample = Summary + 1;
    public const int Queries = Summary + 2;

    /// <summary>Both are <see cref="WholeRows"/>' own.</summary>
    public const int Cells = Summary + 5, IdColumn = Summary + 6;

    // Rows are numbered within their file, since the files before it have yet to be counted.
    private const int Marks = Summary + 3;
    private const int Rows = Summary + 4;

    public static void Run(StagePart part)
    {
        (WorkFolder folder, _, PartWriter output, Work work) = part;
        FeatureFitter? fitter = folder.Settings.Matrix is null ? new(folder.FitOptions, work) : null;
        ThresholdSample? queries = folder.SurveysRows ? new() : null;
        ColumnPairing? pairing = folder.GivenModel is { } model ? ColumnPairing.Of(model) : null;
        IReadOnlyList<string> columns = [], latest = [];
        long count = 0;
        ReadInput(part, batch =>
        {
            if (batch.SourceColumns != latest)
            {
                columns = [.. columns.Union(latest = batch.SourceColumns, StringComparer.OrdinalIgnoreCase)];
            }

            fitter?.Add(batch);
            WholeRows.Write(part, batch, columns, count);
            RowBatch? lined = pairing?.Apply(batch, isReference: false);
            long position = output.LengthOf(Rows);
            var groupKey = new GroupKey(batch, folder.Settings.GroupBy);
            for (int row = 0; row < batch.Count; row++)
            {
                if (!batch.IsUnreadable(row))
                {
                    byte[] content = PackedRow.Pack(batch, row, folder.IsSparse);
                    queries?.Add(content);
                    content = lined is null ? content : [.. content, .. PackedRow.Pack(lined, row, isSparse: false)];
                    new PackedRow(count + row, batch.IdColumn is null ? "" : batch.Id(row), groupKey.Of(row), content)
                        .Write(output[Rows]);
                }
            }

            count += batch.Count;
            output[Marks].WriteStruct(new Mark(count, position, output.LengthOf(Rows), batch.IdColumn is null ? 0 : 1));
        });

        output[Summary].Write(count);
        foreach (string column in columns)
        {
            output[Summary].Write(column);
            if (folder.Settings.Return is not (ResultKind.Unique or ResultKind.Merged)
                && Groups.OutputName(column, columns) is var renamed && renamed != column)
            {
                work.Warn($"The input has a column '{column}', a name that the output uses. It comes out as '{renamed}'.");
            }
        }

        fitter?.WriteSample(output[FitSample]);
        queries?.Write(output[Queries]);
    }

    /// <summary>Reads the part's input file in the search's layout, and refuses it if it changes before or during that.</summary>
    public static void ReadInput(StagePart part, Action<RowBatch> sink)
    {
        InputFile file = part.Folder.Settings.Path[part.Index];
        file.CheckUnchanged();
        new RowReader(part.Folder.Settings.ToReadOptions(part.Folder.Layout), part.Work, sink).ReadFile(file.Path);
        file.CheckUnchanged();
    }

    public static string[] ColumnsOf(PartFile file)
    {
        BinaryReader summary = file.Section(Summary);
        summary.ReadInt64();
        return [.. summary.ReadAll(reader => reader.ReadString())];
    }

    /// <summary>The readable rows in the part's range, rising, numbered across all files.</summary>
    public static IEnumerable<PackedRow> RowsOf(StagePart part, RowRanges ranges) =>
        RowsIn(part, ranges, ranges.OfPartition(part.Index));

    /// <summary>The readable rows that have some rising numbers.</summary>
    public static IEnumerable<PackedRow> RowsAt(StagePart part, long[] numbers) => numbers.Length == 0 ? []
        : RowsIn(part, FitStage.ReadRanges(part.Folder), (numbers[0], numbers[^1] + 1))
            .Where(row => Array.BinarySearch(numbers, row.Row) >= 0);

    public static string IdOf(long row) => (row + 1).ToString(CultureInfo.InvariantCulture);

    private static IEnumerable<PackedRow> RowsIn(StagePart part, RowRanges ranges, (long, long) range)
    {
        (long start, long end) = range;
        for (int index = 0; index < part.Folder.Settings.Path.Count; index++)
        {
            (long first, long last) = ranges.OfFile(index);
            if (Math.Max(start, first) >= Math.Min(end, last))
            {
                continue;
            }

            using PartFile file = part.Folder.Open(Stage.Read, index);
            BinaryReader rows = file.Section(Rows);
            foreach (Mark mark in file.Section(Marks).ReadAll(RecordExtensions.ReadStruct<Mark>).Where(mark => first + mark.EndRow > start))
            {
                part.Work.Progress("Rows", Math.Min(first + mark.EndRow, end) - start, end - start);
                for (rows.BaseStream.Position = mark.Start; rows.BaseStream.Position < mark.End;)
                {
                    var row = PackedRow.Read(rows);
                    long number = first + row.Row;
                    if (number >= end)
                    {
                        yield break;
                    }

                    if (number >= start)
                    {
                        yield return row with { Row = number, Id = mark.HasIds == 1 ? row.Id : IdOf(number) };
                    }
                }
            }
        }
    }

    /// <summary>Where a batch lies in the section of rows.</summary>
    private readonly record struct Mark(long EndRow, long Start, long End, long HasIds);
}
