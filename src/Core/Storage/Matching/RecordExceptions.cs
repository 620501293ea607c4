using SignFull.Core.Common;
using SignFull.Core.Matching.Decisions;

namespace SignFull.Core.Storage.Matching;

/// <summary>Pairs of records that must never share a group.</summary>
internal sealed class RecordExceptions
{
    private readonly RecordList _records;
    private readonly ILookup<int, int> _others;

    public RecordExceptions(RecordList records, PairExceptions? exceptions, Work work)
    {
        (string Id, string OtherId)[] pairs = [.. exceptions?.Pairs ?? []];
        Dictionary<string, int> index = records.Find(pairs.SelectMany(pair => new[] { pair.Id, pair.OtherId }), work);
        _records = records;
        _others = pairs.Select(pair => (One: index[pair.Id], Other: index[pair.OtherId]))
            .Where(pair => pair.One >= 0 && pair.Other >= 0 && pair.One != pair.Other)
            .SelectMany(pair => new[] { pair, (One: pair.Other, Other: pair.One) })
            .ToLookup(pair => pair.One, pair => pair.Other);
    }

    public bool Names(int record) => _others.Contains(record);

    public bool Forbids(int record, int other) => _others[record].Contains(other);

    public bool MayJoin(int record, int keeper) => !_others[record].Any(other => _records.KeeperOf(other) == keeper);

    /// <summary>Takes out of its group each duplicate that may not be there, the later of two first, and returns them.</summary>
    public List<int> Separate()
    {
        var released = new List<int>();
        foreach (int record in _others.Select(others => others.Key).OrderDescending().Where(record => _records.IsDuplicate(record) && !MayJoin(record, _records.KeeperOf(record))))
        {
            _records.SetLink(record, null);
            released.Add(record);
        }

        return released;
    }
}
