using System.Globalization;
using SignFull.Core.Common;
using SignFull.Core.Matching;
using SignFull.Core.Partitioning;
using SignFull.Core.Partitioning.Files;
using SignFull.Core.Partitioning.Stages;
using SignFull.Core.Projections;
using SignFull.Core.Records;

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
    public static int[] Keepers(WorkFolder folder) => [.. Column(folder, "KeeperId").Select(id => (int)id - 1)];

    /// <summary>A column of numbers in the results.</summary>
    public static IEnumerable<double> Column(WorkFolder folder, string name) =>
        from file in Enumerable.Range(0, folder.PartCount(Stage.Write))
        let lines = File.ReadLines(folder.ResultPath(file)).Select(line => line[1..^1].Split("\",\"")).ToArray()
        from cells in lines.Skip(1)
        select double.Parse(cells[Array.IndexOf(lines[0], name)], CultureInfo.InvariantCulture);

    public static Tally Tally(WorkFolder folder) => GroupStage.ReadOutcome(folder)!.Value.Tally;

    public static List<ConfirmedPair> Pairs(WorkFolder folder) =>
    [
        .. folder.Sections(Stage.Confirm, ConfirmStage.Pairs, new Work())
            .SelectMany(section => section.ReadAll(reader => ConfirmedPair.Read(reader, folder.IsByFields))),
    ];

    public static RowTable Rows(WorkFolder folder)
    {
        var table = new RowTable();
        var reader = new RowReader(folder.Settings.ToReadOptions(null), new Work(), table.Add);
        folder.Settings.Path.ToList().ForEach(file => reader.ReadFile(file.Path));
        return table;
    }

    /// <summary>The same search by cosine on one machine.</summary>
    public static Deduplicator Alone(WorkFolder folder)
    {
        RowTable table = Rows(folder);
        Matrix matrix = CosineMatrix.Fit(table, folder.Options, new Work());
        Assert.Null(matrix.Features.Difference(FitStage.ReadMatrix(folder).Features));
        return new(table, matrix, folder.Options with { Exhaustive = true }, new Work());
    }

    /// <summary>Settings for a search by cosine of rows that are spread over some files with no header.</summary>
    public SearchSettings Input(string[] lines, int fileCount) => new()
    {
        Path = [.. lines.Chunk((lines.Length + fileCount - 1) / fileCount).Select(chunk =>
        {
            string path = NewPath() + ".csv";
            File.WriteAllLines(path, chunk);
            return InputFile.Of(path);
        })],
        Header = [.. lines[0].Split(',').Select((_, column) => $"C{column}")],
        MatchBy = MatchMethod.Cosine,
    };

    public WorkFolder Run(SearchSettings settings, int taskCount = 1, int threads = 2, Stage last = Stage.Write)
    {
        var work = new Work { Threads = threads };
        var folder = WorkFolder.Begin(NewPath(), settings, work);
        foreach (Stage stage in Enum.GetValues<Stage>().Where(stage => stage <= last))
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
