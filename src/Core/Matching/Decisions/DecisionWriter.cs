using System.Globalization;
using SignFull.Core.Common;
using SignFull.Core.Output;
using SignFull.Core.Records;
using Line = System.Collections.Generic.Dictionary<string, object?>;

namespace SignFull.Core.Matching.Decisions;

/// <summary>
/// Adds lines to a decision file, which need not exist, and takes them out again. Each change reads the file
/// afresh and replaces it in one step, with its other lines and columns, its delimiter and its encoding.
/// </summary>
internal sealed class DecisionWriter(string path)
{
    private const string Same = "Duplicate", NotSame = "NotDuplicate";
    private const int MostPlainDigits = 9;

    private static readonly StringComparer Names = StringComparer.OrdinalIgnoreCase;

    private readonly OutputRequest _request = new(path);

    /// <summary>Refuses a file that could not be written again as it is, before anybody has answered.</summary>
    public void Check() => Rewrite(_request with { IsDryRun = true }, new("", "", false), (_, _) => { });

    public void Add(Decision decision) => Rewrite(_request, decision, (lines, line) => lines.Add(line));

    /// <summary>Takes out the last line that says this.</summary>
    public void Remove(Decision decision) => Rewrite(_request, decision, (lines, line) =>
    {
        bool Says(Line other) =>
            line.All(cell => InvariantText.Of(other.GetValueOrDefault(cell.Key)).Equals(cell.Value));
        if (lines.FindLastIndex(Says) is >= 0 and int at)
        {
            lines.RemoveAt(at);
        }
    });

    /// <summary>
    /// A spreadsheet runs =1+1 and reads 007 as 7. Short whole numbers are safe from that, and so is
    /// ASCII text behind a prefix. The review page's decision-file.js has the same rule.
    /// </summary>
    private static string IdCell(string id)
    {
        bool isPlain = id is "0" or [not '0', ..] && id.Length <= MostPlainDigits && id.All(char.IsAsciiDigit);
        return isPlain ? id : DecisionFile.EncodedPrefix + Uri.EscapeDataString(id);
    }

    private static Line LineOf(Decision decision, bool namesKeepers) => new(Names)
    {
        [namesKeepers ? "RowId" : "QueryId"] = IdCell(decision.Id),
        [namesKeepers ? "KeeperId" : "MatchId"] = IdCell(decision.OtherId),
        [DecisionFile.DecisionColumn] = decision.IsSame ? Same : NotSame,
        [DecisionFile.FormatColumn] = DecisionFile.Format.ToString(CultureInfo.InvariantCulture),
    };

    private static IEnumerable<Line> LinesOf(RowBatch batch) => Enumerable.Range(0, batch.Count).Select(row =>
    {
        Line line = batch.SourceColumns.Index()
            .ToDictionary(column => column.Item, column => batch.Value(row, column.Index), Names);

        // That is what a line means in a file without the column.
        line.TryAdd(DecisionFile.DecisionColumn, NotSame);
        return line;
    });

    private void Rewrite(OutputRequest request, Decision decision, Action<List<Line>, Line> change)
    {
        // With no listener a bad line is an error, and is not dropped. Nor can Ctrl+C lose an answer.
        var strict = new Work();
        List<Line> lines = [];
        var options = new ReadOptions { As = RowKind.Text, WarnOfRepeatedIds = false };
        var reader = new RowReader(options, strict, batch => lines.AddRange(LinesOf(batch)));
        if (new FileInfo(path) is { Exists: true, Length: > 0 })
        {
            reader.ReadFile(path);
            reader.Finish();
        }

        string[] own =
            [.. reader.Files.SelectMany(file => file.Columns).Union(lines.SelectMany(line => line.Keys), Names)];
        Line line = LineOf(decision, namesKeepers: own.Contains("RowId", Names));
        change(lines, line);

        string[] columns = [.. own.Union(line.Keys, Names)];
        using var table = new TableFile(request, columns, reader.Files, strict);
        lines.ForEach(cells => table.Write(Array.ConvertAll(columns, name => cells.GetValueOrDefault(name))));
        table.Commit();
    }
}
