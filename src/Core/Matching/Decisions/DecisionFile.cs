using System.Globalization;
using SignFull.Core.Common;
using SignFull.Core.Records;
using static System.FormattableString;

namespace SignFull.Core.Matching.Decisions;

/// <summary>
/// Reads what people have said of pairs of rows: RowId and KeeperId, or QueryId and MatchId. The review page's lines
/// carry a format number, and write most ids as "id:" and percent-encoded UTF-8, which a spreadsheet leaves alone.
/// On any other line an id is taken as it stands.
/// </summary>
internal static class DecisionFile
{
    public const int Format = 1;
    public const string FormatColumn = "SignFullFormat";
    public const string DecisionColumn = "Decision";
    private const string KeepColumn = "Keep";
    public const string EncodedPrefix = "id:";

    /// <summary>The pairs that any line parts, as -Exception takes them.</summary>
    public static PairExceptions ReadExceptions(IEnumerable<string> paths, Work work) =>
        PairExceptions.Of(Read(paths, work));

    /// <summary>Every line, in order.</summary>
    public static List<Decision> Read(IEnumerable<string> paths, Work work)
    {
        var decisions = new List<Decision>();
        foreach (string path in paths)
        {
            // With no listener a bad line ends the run, which would otherwise go on without one of the decisions.
            var strict = new Work(token: work.Token);
            var options = new ReadOptions { As = RowKind.Text, WarnOfRepeatedIds = false };
            var reader = new RowReader(options, strict, batch => Add(batch, path, decisions));
            reader.ReadFile(path);
            reader.Finish();
        }

        return decisions;
    }

    private static void Add(RowBatch batch, string path, List<Decision> decisions)
    {
        (int first, int second) = batch.IndexOfColumn("RowId") >= 0
            ? (batch.IndexOfColumn("RowId"), batch.IndexOfColumn("KeeperId"))
            : (batch.IndexOfColumn("QueryId"), batch.IndexOfColumn("MatchId"));
        int format = batch.IndexOfColumn(FormatColumn), decision = batch.IndexOfColumn(DecisionColumn);
        int keep = batch.IndexOfColumn(KeepColumn);
        for (int row = 0; row < batch.Count; row++)
        {
            string place = Invariant($"'{path}', row {batch.FirstRowNumber + row}");
            SignFullException Error(string id, string problem) =>
                new(id, Fault.Data, $"{place}: {problem}") { Target = path };

            string version = format < 0 ? "" : batch.ValueText(row, format);
            if (version.Length > 0 && ParseVersion(version) != Format)
            {
                throw ParseVersion(version) > Format
                    ? Error(ErrorId.NewerFormat, $"the decision is in format {version}, from a newer SignFull. Update the module.")
                    : Error(ErrorId.InvalidDecision, Invariant($"{FormatColumn} is '{version}'. Make it {Format}, or empty on a line of your own."));
            }

            if (first < 0 || second < 0)
            {
                throw new SignFullException(ErrorId.ColumnNotFound, Fault.Data,
                    $"'{path}' has no columns RowId and KeeperId. Give a file that Read-MatchDecision "
                    + "or a duplicate report saved, or a CSV file with those two columns.")
                { Target = path };
            }

            string Id(int column) => batch.ValueText(row, column) switch
            {
                "" => throw Error(ErrorId.InvalidDecision, $"{batch.SourceColumns[column]} is empty. Give both ids, or remove the line."),
                var cell when version.Length > 0 && cell.StartsWith(EncodedPrefix, StringComparison.Ordinal) => Uri.UnescapeDataString(cell[EncodedPrefix.Length..]),
                var cell => cell,
            };

            switch (decision < 0 ? "NOTDUPLICATE" : batch.ValueText(row, decision).Replace(" ", "", StringComparison.Ordinal).ToUpperInvariant())
            {
                case "NOTDUPLICATE" or "NOTADUPLICATE":
                    decisions.Add(new(Id(first), Id(second), IsSame: false) { Place = place });
                    break;
                case "DUPLICATE":
                    bool keeps = keep >= 0
                        && batch.ValueText(row, keep).Trim().Equals(bool.TrueString, StringComparison.OrdinalIgnoreCase);
                    decisions.Add(new(Id(first), Id(second), IsSame: true) { Place = place, KeepsOther = keeps });
                    break;
                default:
                    throw Error(ErrorId.InvalidDecision,
                        $"{DecisionColumn} is '{batch.ValueText(row, decision)}'. "
                        + "Write NotDuplicate to keep the rows apart, or Duplicate to join them.");
            }
        }
    }

    private static int ParseVersion(string text) => int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int version) ? version : 0;
}
