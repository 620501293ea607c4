using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Matching;
using SignFull.Core.Partitioning.Files;
using SignFull.Core.Records;

namespace SignFull.Core.Partitioning.Stages;

/// <summary>Two rows that meet the threshold. The partner has the better claim to be the keeper.</summary>
internal readonly record struct ConfirmedPair(long Row, long Partner, double Similarity);

/// <summary>Holds one range of rows, and has each judged against the rows that were sent to it.</summary>
internal static class ConfirmStage
{
    public const int Pairs = StagePart.FirstSection;

    /// <summary>Pairs whose partner stands for the row.</summary>
    public const int Repeats = Pairs + 1;

    /// <summary>The number and id of every row in a pair, at least once.</summary>
    public const int Ids = Pairs + 2;

    private const int ChunkBytes = 1 << 19;

    public static void Run(StagePart part)
    {
        (WorkFolder folder, int index, PartWriter output, Work work) = part;
        FeatureMap features = FitStage.ReadMatrix(folder).Features;
        var judge = new CosineJudge(ThresholdStage.ReadPlan(folder).Threshold);
        RowRanges ranges = FitStage.ReadRanges(folder);
        (long start, long end) = ranges.OfPartition(index);
        var held = new PackedRow[end - start];
        foreach (PackedRow row in ReadStage.RowsOf(part, ranges))
        {
            held[row.Row - start] = row;
        }

        bool[] isNamed = new bool[held.Length];
        IEnumerable<Visit> visits = folder.Sections(Stage.Gather, StagePart.FirstSection + index, work).SelectMany(section => section.ReadAll(Visit.Read));
        foreach (List<Visit>[] round in visits.ByWeight(visit => visit.Row.Content.Length + visit.Partners.Sum(row => held[row - start].Content.Length + 16L), ChunkBytes).Chunk(work.Threads))
        {
            var confirmed = new List<(Visit Visit, long Partner, double Similarity)>[round.Length];
            work.For(round.Length, chunk => confirmed[chunk] = Confirm(round[chunk]));
            Visit? previous = null;
            foreach ((Visit visit, long partner, double similarity) in confirmed.SelectMany(pairs => pairs))
            {
                output[visit.IsRepeat ? Repeats : Pairs].WriteStruct(new ConfirmedPair(visit.Row.Row, partner, similarity));
                if (!ReferenceEquals(visit, previous))
                {
                    WriteId((previous = visit).Row);
                }

                if (!isNamed[partner - start])
                {
                    isNamed[partner - start] = true;
                    WriteId(held[partner - start]);
                }
            }
        }

        void WriteId(PackedRow row)
        {
            output[Ids].Write7BitEncodedInt64(row.Row);
            output[Ids].Write(row.Id);
        }

        List<(Visit, long, double)> Confirm(List<Visit> chunk)
        {
            long[] partners = [.. chunk.SelectMany(visit => visit.Partners).Distinct().Order()];
            var table = new RowTable();
            IEnumerable<byte[]> contents = partners.Select(row => held[row - start].Content);
            table.Add(PackedRow.Unpack(folder, contents.Concat(chunk.Select(visit => visit.Row.Content))));
            var vectors = new RowVectors(table, features);
            vectors.OfBatch(0);

            // Two groups can share a cell by a clash of hashes.
            ulong[] proposed =
            [
                .. from visit in chunk.Index()
                   from partner in visit.Item.Partners
                   where visit.Item.Row.GroupKey == held[partner - start].GroupKey
                   select Pair.Key(partners.Length + visit.Index, Array.BinarySearch(partners, partner)),
            ];
            var rows = new JudgedRows(table, vectors, judge, new Work(token: work.Token) { Threads = 1 });
            return [.. rows.Confirm(proposed).SelectMany(pairs => pairs)
                .Select(pair => (chunk[pair.Row - partners.Length], partners[pair.EarlierRow], pair.Similarity))];
        }
    }
}
