using System.Text.Json;
using SignFull.Core.Common;
using SignFull.Core.Records;

namespace SignFull.Training;

/// <summary>Reads a JSON list of sets, as docs/reference/matching.md describes it.</summary>
internal static class SetReader
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web);

    public static LabelledSet[] Read(string path) =>
        [.. JsonSerializer.Deserialize<Entry[]>(File.ReadAllText(path), Json)!.Select(
            entry => Read(entry, Path.GetDirectoryName(path)!))];

    private static LabelledSet Read(Entry entry, string folder)
    {
        var options = new ReadOptions { IdProperty = entry.Id, Property = entry.Property, As = RowKind.Text };
        (string[] columns, List<(string Id, string[] Cells)> rows) =
            ReadRows(Path.Combine(folder, entry.Path), options);
        string[] truthColumns = entry.Reference is null ? ["id", "cluster"] : ["right_id", "left_id"];
        string[][] truth =
            [.. ReadRows(Path.Combine(folder, entry.Truth),
                new() { Property = truthColumns, As = RowKind.Text }).Rows.Select(row => row.Cells)];
        if (entry.Reference is null)
        {
            Dictionary<string, string> clusters = truth.ToDictionary(line => line[0], line => line[1]);
            return new(entry.Name, columns, [.. rows.Select(row => row.Cells)],
                Number(rows.Select(row => clusters[row.Id])));
        }

        // Rows that are linked, however indirectly, are one entity.
        var parents = new Dictionary<string, string>();
        string Root(string name) => parents.TryGetValue(name, out string? parent) ? Root(parent) : name;
        foreach (string[] link in truth.Where(link => Root($"q{link[0]}") != Root($"r{link[1]}")))
        {
            parents[Root($"q{link[0]}")] = Root($"r{link[1]}");
        }

        var reference = ReadRows(Path.Combine(folder, entry.Reference), options with { Property = columns }).Rows;
        int[] entities =
            Number([.. reference.Select(row => Root($"r{row.Id}")), .. rows.Select(row => Root($"q{row.Id}"))]);
        return new(entry.Name, columns, [.. reference.Concat(rows).Select(row => row.Cells)], entities,
            reference.Count);
    }

    private static int[] Number(IEnumerable<string> labels)
    {
        var numbers = new Dictionary<string, int>();
        return [.. labels.Select(label => numbers.TryAdd(label, numbers.Count) ? numbers.Count - 1 : numbers[label])];
    }

    private static (string[] Columns, List<(string Id, string[] Cells)> Rows) ReadRows(string path, ReadOptions options)
    {
        (string[] columns, List<(string, string[])> rows) = ([], []);
        new RowReader(options, new Work(), batch =>
        {
            columns = [.. batch.Layout.Columns!];
            for (int row = 0; row < batch.Count; row++)
            {
                rows.Add((batch.Id(row), [.. columns.Select((_, column) => batch.Text(row, column).ToString())]));
            }
        }).ReadFile(path);
        return (columns, rows);
    }

    private sealed record Entry(
        string Name, string Path, string Truth, string? Id, string[]? Property, string? Reference);
}
