using SignFull.Core.Matching;
using SignFull.Core.Matching.Candidates;
using SignFull.Core.Partitioning.Files;
using SignFull.Core.Partitioning.Routes;
using SignFull.Core.Partitioning.Stages;
using SignFull.Core.Records;

namespace SignFull.Core.Partitioning.Fields;

/// <summary>One range's share of the scan that one machine makes of a small input: its own rows, against the signs of all.</summary>
internal static class RangeScan
{
    public static bool Serves(WorkFolder folder, RowRanges ranges) =>
        folder.IsByFields && ranges.RowCount <= folder.Settings.ScanRows;

    public static IEnumerable<Candidate> Propose(StagePart part, RowRanges ranges, double radius)
    {
        WorkFolder folder = part.Folder;
        List<RowSketch> sketches = [.. folder.Sections(Stage.Band, BandStage.SketchesForAll(folder), part.Work)
            .SelectMany(section => section.ReadAll(RecordExtensions.ReadStruct<RowSketch>))];
        bool IsOwn(int at) => ranges.PartitionOf(sketches[at].Row) == part.Index;
        Candidate Link(int row, int partner, LinkKind kind) => new(sketches[row].Row, sketches[partner].Row, 0, kind);

        var rows = new HeldRows(TextForm.Judged(folder), sketches, ReadStage.RowsOf(part, ranges));
        SketchedRows sketched = rows.With(sketches, folder, FitStage.ReadDraft(folder).Features);
        var distinct = new DistinctRows(sketched.Contents, _ => true, _ => false);
        var finder = new CandidateFinder(sketched, RowKind.Text, folder.Options, part.Work)
        {
            Partners = FieldSearch.Partners,
            ScansFor = IsOwn,
        };
        IEnumerable<Candidate> repeats =
            from row in Enumerable.Range(0, sketches.Count)
            where IsOwn(row) && distinct.StandIn(row) != row
            select Link(row, distinct.StandIn(row), LinkKind.Repeat);
        return repeats.Concat(
            from pair in finder.Find(distinct.Rows, radius).Pairs.Select(Pair.RowsOf)
            where IsOwn(pair.Row) || IsOwn(pair.Other)
            select Link(pair.Row, pair.Other, LinkKind.Chosen));
    }
}
