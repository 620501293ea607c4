using SignFull.Core.Partitioning.Files;
using SignFull.Core.Partitioning.Routes;

namespace SignFull.Core.Partitioning.Stages;

/// <summary>Merges the candidates of one range of rows, and sends each row to its partners, so that both can be compared without a random read.</summary>
internal static class GatherStage
{
    public static void Run(StagePart part)
    {
        RowRanges ranges = FitStage.ReadRanges(part.Folder);
        (long start, long end) = ranges.OfPartition(part.Index);
        var lists = new Shortlists(start, checked((int)(end - start)), part.Folder.FavorsLaterRows);
        foreach (BinaryReader section in part.Folder.Sections(Stage.Propose, StagePart.FirstSection + part.Index, part.Work))
        {
            while (section.HasMore())
            {
                part.Work.Token.ThrowIfCancellationRequested();
                lists.Add(section.ReadStruct<Candidate>());
            }
        }

        foreach (PackedRow row in ReadStage.RowsOf(part, ranges))
        {
            foreach (IGrouping<int, long> partners in lists.PartnersOf(row.Row).GroupBy(ranges.PartitionOf))
            {
                new Visit(row, lists.IsRepeat(row.Row), [.. partners]).Write(part.Output[StagePart.FirstSection + partners.Key]);
            }
        }
    }
}
