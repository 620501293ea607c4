using SignFull.Core.Common;
using SignFull.Core.Matching;
using SignFull.Core.Partitioning.Files;

namespace SignFull.Core.Partitioning.Stages;

/// <summary>
/// The rows that are in a confirmed pair or a decision, renumbered from 0 in their order, so that
/// no array is as long as the input.
/// </summary>
internal sealed class PairedRows
{
    private const long MaxPairs = 1_000_000_000;

    private readonly WorkFolder _folder;
    private readonly Work _work;

    public PairedRows(WorkFolder folder, Work work)
    {
        (_folder, _work, Named) = (folder, work, ThresholdStage.ReadNamed(folder));
        long PairsIn(int section) => folder.Sections(Stage.Confirm, section, work)
            .Sum(pairs => pairs.BaseStream.Length / ConfirmedPair.SizeOf(folder.IsByFields));
        if (PairsIn(ConfirmStage.Pairs) + PairsIn(ConfirmStage.Repeats) > MaxPairs)
        {
            throw new SignFullException(ErrorId.LimitExceeded, Fault.Limit,
                "More than a billion pairs were kept, which is more than one task can group. "
                + "Give a higher -Threshold, or search the input in several pieces.");
        }

        Numbers = [.. ReadIds().Select(named => named.Row)];
        Numbers = Numbers[..Numbers.AsSpan().SortDistinct()];
    }

    /// <summary>The number of each among all rows.</summary>
    public long[] Numbers { get; }

    public NamedRow[] Named { get; }

    /// <summary>With the partner as the earlier row, whichever it is.</summary>
    public IEnumerable<Pair> ReadPairs(int section) =>
        Read(section, reader => ConfirmedPair.Read(reader, _folder.IsByFields))
            .Select(pair => Pair.Of(PlaceOf(pair.Row), PlaceOf(pair.Partner), pair.Judgement));

    public Dictionary<int, string> IdsWhere(Func<int, string, bool> wanted)
    {
        var ids = new Dictionary<int, string>();
        foreach ((long number, string id) in ReadIds())
        {
            if (PlaceOf(number) is var row && wanted(row, id))
            {
                ids[row] = id;
            }
        }

        return ids;
    }

    public int PlaceOf(long number) => Array.BinarySearch(Numbers, number);

    private IEnumerable<(long Row, string Id)> ReadIds() =>
        Read(ConfirmStage.Ids, reader => (reader.Read7BitEncodedInt64(), reader.ReadString()))
            .Concat(Named.Select(row => (row.Row, row.Id)));

    private IEnumerable<T> Read<T>(int section, Func<BinaryReader, T> read) => _folder.Sections(Stage.Confirm, section, _work).SelectMany(reader => reader.ReadAll(read));
}
