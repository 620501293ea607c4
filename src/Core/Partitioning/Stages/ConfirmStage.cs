using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Matching;
using SignFull.Core.Partitioning.Files;
using SignFull.Core.Records;

namespace SignFull.Core.Partitioning.Stages;

/// <summary>Holds one range of rows, and has each judged against the rows that were sent to it.</summary>
internal sealed class ConfirmStage
{
    public const int Pairs = StagePart.FirstSection;

    /// <summary>Pairs whose partner stands for the row.</summary>
    public const int Repeats = Pairs + 1;

    /// <summary>The number and id of every row in a pair, at least once.</summary>
    public const int Ids = Pairs + 2;

    private const int ChunkBytes = 1 << 19;

    // What a judge by fields reads of a row is some thirty times its text.
    private const int KeptBytes = 8 << 20;

    private readonly StagePart _part;
    private readonly PairJudge _judge;
    private readonly FeatureMap _features;
    private readonly long _start;
    private readonly PackedRow[] _held;
    private readonly bool[] _isNamed;

    // By fields a row is in dozens of pairs, so the first rows of the range are read just once.
    private readonly RowAtHand[] _kept;

    private ConfirmStage(StagePart part)
    {
        (_part, _judge) = (part, ThresholdStage.ReadJudge(part.Folder));
        _features = (_judge as FieldJudge)?.Model.Features ?? FitStage.ReadMatrix(part.Folder).Features;
        RowRanges ranges = FitStage.ReadRanges(part.Folder);
        (_start, long end) = ranges.OfPartition(part.Index);
        (_held, _isNamed) = (new PackedRow[end - _start], new bool[end - _start]);
        Array.Fill(_held, new(0, "", 0, []));
        foreach (PackedRow row in ReadStage.RowsOf(part, ranges))
        {
            _held[row.Row - _start] = row;
        }

        _kept = part.Folder.IsByFields ? ReadFirstRows() : [];
    }

    public static void Run(StagePart part)
    {
        (WorkFolder folder, int index, _, Work work) = part;
        var stage = new ConfirmStage(part);
        IEnumerable<Visit> visits = folder.Sections(Stage.Gather, StagePart.FirstSection + index, work).SelectMany(section => section.ReadAll(Visit.Read));
        foreach (List<Visit>[] round in visits.ByWeight(stage.WeightOf, ChunkBytes).Chunk(work.Threads))
        {
            var confirmed = new List<(Visit, ConfirmedPair)>[round.Length];
            work.For(round.Length, chunk => confirmed[chunk] = stage.Confirm(round[chunk]));
            Array.ForEach(confirmed, stage.Write);
        }
    }

    private long WeightOf(Visit visit) => visit.Row.Content.Length
        + visit.Partners.Sum(row => _held[row - _start].Content.Length + 16L);

    private RowAtHand[] ReadFirstRows()
    {
        var allChunks = _held.ByWeight(row => row.Content.Length + 16L, ChunkBytes / 8);
        List<PackedRow>[] chunks = [.. allChunks.Take(8 * KeptBytes / ChunkBytes)];
        var kept = new RowAtHand[chunks.Sum(chunk => chunk.Count)];
        _part.Work.For(chunks.Length, at =>
        {
            // A row that could not be read has no content, and is in no pair.
            List<PackedRow> rows = chunks[at].FindAll(row => row.Content.Length > 0);
            foreach ((PackedRow row, RowAtHand read) in rows.Zip(Read(rows)))
            {
                kept[row.Row - _start] = read;
            }
        });
        return kept;
    }

    private RowAtHand[] Read(IEnumerable<PackedRow> rows)
    {
        RowBatch batch = PackedRow.Unpack(_part.Folder, rows.Select(row => row.Content));
        VectorBatch vectors = _features.Apply(batch);
        return [.. Enumerable.Range(0, batch.Count).Select(row => _judge.Read(batch, row, new(vectors, row)))];
    }

    // Visitors are numbered first, then the rows of the range.
    private List<(Visit, ConfirmedPair)> Confirm(List<Visit> visits)
    {
        IEnumerable<long> places = visits.SelectMany(visit => visit.Partners).Select(row => row - _start);
        long[] unread = [.. places.Where(at => at >= _kept.Length).Distinct().Order()];
        RowAtHand[] read = Read(visits.Select(visit => visit.Row).Concat(unread.Select(at => _held[at])));
        RowAtHand RowAt(int row) => row < visits.Count ? read[row]
            : row - visits.Count < _kept.Length ? _kept[row - visits.Count]
            : read[visits.Count + Array.BinarySearch(unread, (long)row - visits.Count)];

        // Two groups can share a cell by a clash of hashes.
        ulong[] proposed =
        [
            .. from visit in visits.Index()
               from partner in visit.Item.Partners
               where visit.Item.Row.GroupKey == _held[partner - _start].GroupKey
               select Pair.Key(visit.Index, visits.Count + (int)(partner - _start)),
        ];
        var confirmed = _judge.Confirm(proposed, (row, _) => RowAt(row), new Work(token: _part.Work.Token) { Threads = 1 });
        return
        [
            .. from pair in confirmed.SelectMany(pairs => pairs)
               let visit = visits[pair.Row]
               let partner = _start + pair.EarlierRow - visits.Count
               select (visit, new ConfirmedPair(visit.Row.Row, partner, pair.Judgement)),
        ];
    }

    private void Write(List<(Visit, ConfirmedPair)> confirmed)
    {
        Visit? previous = null;
        foreach ((Visit visit, ConfirmedPair pair) in confirmed)
        {
            pair.Write(_part.Output[visit.IsRepeat ? Repeats : Pairs], _part.Folder.IsByFields);
            if (!ReferenceEquals(visit, previous))
            {
                WriteId((previous = visit).Row);
            }

            if (!_isNamed[pair.Partner - _start])
            {
                _isNamed[pair.Partner - _start] = true;
                WriteId(_held[pair.Partner - _start]);
            }
        }
    }

    private void WriteId(PackedRow row)
    {
        _part.Output[Ids].Write7BitEncodedInt64(row.Row);
        _part.Output[Ids].Write(row.Id);
    }
}
