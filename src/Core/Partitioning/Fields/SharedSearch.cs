using SignFull.Core.Matching;
using SignFull.Core.Matching.Candidates;
using SignFull.Core.Partitioning.Files;
using SignFull.Core.Partitioning.Routes;
using SignFull.Core.Partitioning.Stages;
using SignFull.Core.Records;
using SignFull.Core.Search.Bands;

namespace SignFull.Core.Partitioning.Fields;

/// <summary>
/// One range's share of the very search that one machine makes. By fields a pair's odds depend on which other
/// pairs were judged, so for as long as all sketches fit in a task, they are not sent along routes.
/// </summary>
internal static class SharedSearch
{
    public static bool Serves(WorkFolder folder, RowRanges ranges) =>
        folder.IsByFields && ranges.RowCount <= folder.Settings.SharedRows;

    /// <summary>
    /// How many symbols follow each sketch: none for a vector, or where one machine would not think of bands.
    /// </summary>
    public static int SymbolCount(WorkFolder folder, RowRanges ranges)
    {
        bool onlyScans = Serves(folder, ranges) && ranges.RowCount <= MatchModel.ScanRows;
        return folder.Layout.Kind == RowKind.Text && !onlyScans ? BandSymbols.CountFor(RowKind.Text) : 0;
    }

    public static IEnumerable<Candidate> Propose(StagePart part, RowRanges ranges, double radius)
    {
        WorkFolder folder = part.Folder;
        (List<RowSketch> sketches, BandSymbols? symbols) = ReadAll(part, ranges);
        bool IsOwn(int at) => ranges.PartitionOf(sketches[at].Row) == part.Index;
        Candidate Link(int row, int partner, LinkKind kind) => new(sketches[row].Row, sketches[partner].Row, 0, kind);

        var rows = new HeldRows(TextForm.Judged(folder), sketches, ReadStage.RowsOf(part, ranges));
        SketchedRows sketched = rows.With(sketches, folder, FitStage.ReadDraft(folder).Features, symbols);
        DistinctRows distinct = sketched.Alike;
        var finder = new CandidateFinder(sketched, RowKind.Text, folder.Options, part.Work)
        {
            Partners = FieldSearch.Partners,
            Owns = IsOwn,
        };
        IEnumerable<Candidate> repeats =
            from row in Enumerable.Range(0, sketches.Count)
            where IsOwn(row) && distinct.StandIn(row) != row
            select Link(row, distinct.StandIn(row), LinkKind.Repeat);
        return repeats.Concat(
            from pair in finder.Find(distinct.Rows, radius).Pairs.Select(Pair.RowsOf)
            select Link(pair.Row, pair.Other, LinkKind.Chosen));
    }

    private static (List<RowSketch>, BandSymbols?) ReadAll(StagePart part, RowRanges ranges)
    {
        byte[] row = new byte[SymbolCount(part.Folder, ranges)];
        BandSymbols? symbols = row.Length > 0 ? new(RowKind.Text, (int)ranges.RowCount) : null;
        var sketches = new List<RowSketch>((int)ranges.RowCount);
        var sections = part.Folder.Sections(Stage.Band, BandStage.SketchesForAll(part.Folder), part.Work);
        foreach (BinaryReader section in sections)
        {
            while (section.HasMore())
            {
                sketches.Add(section.ReadStruct<RowSketch>());
                section.BaseStream.ReadExactly(row);
                symbols?.SetRow(sketches.Count - 1, row);
            }
        }

        return (sketches, symbols);
    }
}
