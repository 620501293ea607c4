using SignFull.Core.Matching;
using SignFull.Core.Matching.Grouping;
using SignFull.Core.Partitioning.Files;

namespace SignFull.Core.Partitioning.Stages;

/// <summary>
/// Under -Return Merged, the record of each group. It has the columns of all files, as its rows may
/// come from any.
/// </summary>
internal sealed class MergedRecords
{
    private readonly RecordMerger _merger;
    private readonly Dictionary<int, int[]> _members;

    public MergedRecords(StagePart part, WholeRows rows, Groups groups, DedupOptions options, MatchModel? model)
    {
        IEnumerable<int> parts = Enumerable.Range(0, part.Folder.PartCount(Stage.Read));
        Columns = [.. parts.SelectMany(ColumnsOf).Distinct(StringComparer.OrdinalIgnoreCase)];
        _merger = new(rows.Table, Columns, options, model, part.Work);
        _members = RecordMerger.Members(groups)
            .Where(members => members.Length > 1).ToDictionary(members => members[0]);

        string[] ColumnsOf(int file)
        {
            using PartFile read = part.Folder.Open(Stage.Read, file);
            return ReadStage.ColumnsOf(read);
        }
    }

    public string[] Columns { get; }

    /// <summary>A cell for each column and then the group's ids, or none for a row that is no keeper.</summary>
    public string[] Of(int row) => _members.TryGetValue(row, out int[]? members)
        ? [.. _merger.Merge(members, ids => string.Join(RecordMerger.Separator, ids)).Select(ResultFile.TextOf)]
        : [];
}
