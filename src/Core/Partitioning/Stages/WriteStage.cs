using System.Globalization;
using System.IO.Hashing;
using SignFull.Core.Common;
using SignFull.Core.Matching.Grouping;
using SignFull.Core.Partitioning.Files;
using SignFull.Core.Records;
using SignFull.Core.Records.Cells;

namespace SignFull.Core.Partitioning.Stages;

/// <summary>Reads one input file again and writes its result as CSV. The part itself holds only that file's checksum.</summary>
internal static class WriteStage
{
    public static void Run(StagePart part)
    {
        (WorkFolder folder, int index, PartWriter output, _) = part;
        ResultKind kind = folder.Settings.Return;
        (long number, long end) = FitStage.ReadRanges(folder).OfFile(index);
        using PartFile read = folder.Open(Stage.Read, index), groups = folder.Open(Stage.Group);
        string[] columns = folder.Merges
            ? [.. groups.Section(GroupStage.MergedColumns(folder)).ReadAll(reader => reader.ReadString())]
            : ReadStage.ColumnsOf(read);
        using IEnumerator<Verdict> verdicts = groups.Section(GroupStage.Verdicts + index)
            .ReadAll(reader => Verdict.Read(reader, folder)).GetEnumerator();
        Verdict? next = verdicts.MoveNext() ? verdicts.Current : null;

        string path = folder.ResultPath(index);
        WorkFolder.MakeFolder(Path.GetDirectoryName(path)!);
        using var csv = new ResultFile(path);
        string[] header = Header(folder, columns);
        int idsAt = folder.Merges ? new ColumnSet(header).IndexOf(RecordMerger.IdsColumn) : -1;
        csv.WriteLine(columns.Length == 0 ? [] : header);
        ReadStage.ReadInput(part, batch =>
        {
            int[] sources = Array.ConvertAll(columns, batch.IndexOfColumn);
            string[] cells = new string[header.Length];
            for (int row = 0; row < batch.Count; row++, number++)
            {
                Verdict? verdict = next?.Row == number ? next : null;
                next = verdict is null ? next : verdicts.MoveNext() ? verdicts.Current : null;
                if (IsWanted(kind, verdict))
                {
                    string id = batch.IdColumn is null ? ReadStage.IdOf(number) : batch.Id(row);
                    Fill(cells, batch, row, sources, id, verdict);
                    if (idsAt >= 0 && cells[idsAt].Length == 0)
                    {
                        cells[idsAt] = id;
                    }

                    csv.WriteLine(verdict?.Merged ?? cells);
                }
            }
        });

        if (number != end)
        {
            throw folder.Settings.Path[index].Changed();
        }

        ulong hash = csv.Commit();
        var written = new FileInfo(path);
        output[StagePart.FirstSection].WriteStruct(new Receipt(written.Length, written.LastWriteTimeUtc.Ticks, hash));
    }

    /// <summary>The length of the result file, or null if it is gone or altered. It is read only if it has been touched.</summary>
    public static long? IntactLength(PartFile part, string path)
    {
        Receipt receipt = part.Section(StagePart.FirstSection).ReadStruct<Receipt>();
        var file = new FileInfo(path);
        return file.Exists && file.Length == receipt.Length && (file.LastWriteTimeUtc.Ticks == receipt.Modified || HashOf(path) == receipt.Hash) ? file.Length : null;
    }

    private static string[] Header(WorkFolder folder, string[] columns) => folder.Settings.Return switch
    {
        ResultKind.Unique => columns,
        ResultKind.Merged => [.. columns, .. RecordMerger.AddedColumns(columns)],
        _ =>
        [
            .. columns.Select(name => Groups.OutputName(name, columns)),
            .. Groups.Columns,
            .. folder.IsByFields ? [Groups.ProbabilityName(columns)] : Array.Empty<string>(),
        ],
    };

    private static bool IsWanted(ResultKind kind, Verdict? verdict) => kind switch
    {
        ResultKind.Groups => verdict is not null,
        ResultKind.Duplicates => verdict is { IsDuplicate: true },
        ResultKind.Unique or ResultKind.Merged => verdict is not { IsDuplicate: true },
        _ => true,
    };

    private static void Fill(string[] cells, RowBatch batch, int row, int[] sources, string id, Verdict? verdict)
    {
        for (int column = 0; column < sources.Length; column++)
        {
            cells[column] = sources[column] < 0 ? "" : ResultFile.TextOf(batch.Value(row, sources[column]));
        }

        if (cells.Length > sources.Length)
        {
            // Each kind of result adds the first so many. For a row that was merged with no other, that is its id.
            ReadOnlySpan<string> added =
            [
                id,
                verdict?.KeeperId ?? id,
                verdict is { IsDuplicate: true } ? "True" : "False",
                verdict?.Similarity.ToString(CultureInfo.InvariantCulture) ?? "1",
                "0",
                verdict?.Probability?.ToString(CultureInfo.InvariantCulture) ?? "1",
            ];
            added[..(cells.Length - sources.Length)].CopyTo(cells.AsSpan(sources.Length));
        }
    }

    private static ulong HashOf(string path)
    {
        try
        {
            using FileStream stream = File.OpenRead(path);
            var hash = new XxHash3();
            hash.Append(stream);
            return hash.GetCurrentHashAsUInt64();
        }
        catch (Exception e) when (e.IsFileFault())
        {
            throw PartFile.ReadFailed(path, e);
        }
    }

    private readonly record struct Receipt(long Length, long Modified, ulong Hash);
}
