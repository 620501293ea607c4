using SignFull.Core.Common;
using SignFull.Core.Matching;
using SignFull.Core.Partitioning.Files;

namespace SignFull.Core.Partitioning.Stages;

/// <summary>The rows that are in a confirmed pair, renumbered from 0 in their order, so that no array is as long as the input.</summary>
internal sealed class PairedRows
{
    private const long MaxPairs = 1_000_000_000;

    private readonly WorkFolder _folder;
    private readonly Work _work;

    public PairedRows(WorkFolder folder, Work work)
    {
        (_folder, _work) = (folder, work);
        long PairsIn(int section) => folder.Sections(Stage.Confirm, section, work).Sum(pairs => pairs.BaseStream.Length / (3 * sizeof(long)));
        if (PairsIn(ConfirmStage.Pairs) + PairsIn(ConfirmStage.Repeats) > MaxPairs)
        {
            throw new SignFullException(ErrorId.LimitExceeded, Fault.Limit,
                "More than a billion pairs meet the threshold, which is more than one task can group. Raise -Threshold, or search the input in several pieces.");
        }

        Numbers = [.. ReadIds().Select(named => named.Row)];
        Numbers = Numbers[..Numbers.AsSpan().SortDistinct()];
    }

    /// <summary>The number of each among all rows.</summary>
    public long[] Numbers { get; }

    /// <summary>With the partner as the earlier row, whichever it is.</summary>
    public IEnumerable<Pair> ReadPairs(int section) =>
        Read(section, RecordExtensions.ReadStruct<ConfirmedPair>).Select(pair => new Pair(PlaceOf(pair.Row), PlaceOf(pair.Partner), pair.Similarity));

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

    private int PlaceOf(long number) => Array.BinarySearch(Numbers, number);

    private IEnumerable<(long Row, string Id)> ReadIds() => Read(ConfirmStage.Ids, reader => (reader.Read7BitEncodedInt64(), reader.ReadString()));

    private IEnumerable<T> Read<T>(int section, Func<BinaryReader, T> read) => _folder.Sections(Stage.Confirm, section, _work).SelectMany(reader => reader.ReadAll(read));
}
