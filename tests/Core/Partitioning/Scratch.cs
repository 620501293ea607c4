using System.Globalization;
using SignFull.Core.Common;
using SignFull.Core.Matching;
using SignFull.Core.Partitioning;
using SignFull.Core.Partitioning.Files;
using SignFull.Core.Partitioning.Stages;
using SignFull.Core.Projections;
using SignFull.Core.Records;
using SignFull.Core.Search.Bands;

namespace SignFull.Core.Tests.Partitioning;

/// <summary>A temporary folder for input files and searches.</summary>
internal sealed class Scratch : IDisposable
{
    private int _names;

    public string Root { get; } = Directory.CreateTempSubdirectory("signfull-tests-").FullName;

    public static string[] Lines(RowTable table) => [.. Enumerable.Range(0, table.Count).Select(row => table[row] is var (batch, at) && batch.Layout.Kind == RowKind.Text
        ? $"x{batch.Text(at, 0)}"
        : string.Join(',', batch.Numbers(at).ToArray().Select(number => number.ToString(CultureInfo.InvariantCulture))))];

    /// <summary>Each row's keeper, by row number from 0, from the results of a search with no id column.</summary>
    public static int[] Keepers(WorkFolder folder) =>
        [.. Enumerable.Range(0, folder.PartCount(Stage.Write)).SelectMany(file => File.ReadLines(folder.ResultPath(file)).Skip(1))
            .Select(line => int.Parse(line.Split("\",\"")[^4], CultureInfo.InvariantCulture) - 1)];

    public static List<ConfirmedPair> Pairs(WorkFolder folder) =>
        [.. folder.Sections(Stage.Confirm, ConfirmStage.Pairs, new Work()).SelectMany(section => section.ReadAll(RecordExtensions.ReadStruct<ConfirmedPair>))];

    /// <summary>The same search on one machine.</summary>
    public static Deduplicator Alone(WorkFolder folder, bool choosesThreshold = false)
    {
        var table = new RowTable();
        var builder = new MatrixBuilder(MatrixKind.Gaussian, folder.Settings.Seed, folder.Settings.ToFitOptions(), new Work());
        var reader = new RowReader(folder.Settings.ToReadOptions(null), new Work(), batch =>
        {
            table.Add(batch);
            builder.Add(batch);
        });
        folder.Settings.Path.ToList().ForEach(file => reader.ReadFile(file.Path));
        Matrix matrix = builder.Finish(SignCode.Bits, 0);
        Assert.Equal(matrix.Fingerprint, FitStage.ReadMatrix(folder).Fingerprint);
        return new(table, matrix, new() { Threshold = choosesThreshold ? null : ThresholdStage.ReadPlan(folder).Threshold, Keep = folder.Settings.Keep, Exhaustive = true }, new Work());
    }

    /// <summary>Settings for rows that are spread over some files with no header.</summary>
    public SearchSettings Input(string[] lines, int fileCount) => new()
    {
        Path = [.. lines.Chunk((lines.Length + fileCount - 1) / fileCount).Select(chunk =>
        {
            string path = NewPath() + ".csv";
            File.WriteAllLines(path, chunk);
            return InputFile.Of(path);
        })],
        Header = [.. lines[0].Split(',').Select((_, column) => $"C{column}")],
    };

    public WorkFolder Run(SearchSettings settings, int taskCount = 1, int threads = 2)
    {
        var work = new Work { Threads = threads };
        var folder = WorkFolder.Begin(NewPath(), settings, work);
        foreach (Stage stage in Enum.GetValues<Stage>())
        {
            for (int task = taskCount - 1; task >= 0; task--)
            {
                StageRunner.Run(folder, stage, task, taskCount, work);
            }
        }

        return folder;
    }

    public string NewPath() => Path.Combine(Root, $"n{_names++}");

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
