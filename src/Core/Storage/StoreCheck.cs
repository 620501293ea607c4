using System.IO.Hashing;
using SignFull.Core.Common;
using SignFull.Core.Storage.Blocks;
using SignFull.Core.Storage.Parts;

namespace SignFull.Core.Storage;

/// <summary>Holds a whole store against the rules of stores, and its index and totals against its records.</summary>
internal sealed class StoreCheck(SketchStore store, Work work)
{
    private readonly RecordList _records = store.Records;

    /// <summary>Describes the first fault, or returns null.</summary>
    public string? FindFault()
    {
        var standings = new List<byte>(_records.Count);
        foreach (SketchBlock block in store.Sketches.Blocks(_records.Count, _ => null))
        {
            work.Progress("Checking sketches", standings.Count, _records.Count);
            standings.AddRange(block.Standings);
        }

        // Reading them is the check.
        _ = (store.Settings.Model, store.Decisions.All);
        return FindInRecords(standings) ?? FindInBookkeeping();
    }

    private string? FindInRecords(List<byte> standings)
    {
        bool IsKeeper(int index) => index < standings.Count && standings[index] == (byte)Standing.Keeper;

        var ids = new HashSet<UInt128>(_records.Count);
        for (int index = 0; index < _records.Count; index++)
        {
            work.Progress("Checking records", index, _records.Count);
            StoredRecord record = _records[index];
            UInt128 id = XxHash128.HashToUInt128(_records.Saved(index / RecordBlock.Rows)[index % RecordBlock.Rows].Id);
            string? fault = !record.IsRemoved && !ids.Add(id) ? "is there twice"
                : standings[index] != (byte)record.Standing ? "does not agree with its sketch"
                : record.Link is not { } link ? null
                : !IsKeeper(link.Keeper) ? "has a keeper that cannot be one"
                : store.Settings.Holds(link.Judgement) ? null
                : "does not match its keeper";
            if (fault is not null)
            {
                return $"The record '{record.Id}' {fault}.";
            }
        }

        return null;
    }

    private string? FindInBookkeeping()
    {
        var rebuilt = new StoreParts(store.Parts.Path);
        var index = new BlockIndex(rebuilt);
        StoreTotals totals = default;
        for (int number = 0; number < RecordBlock.BlocksFor(_records.Count); number++)
        {
            work.Progress("Checking the index", totals.Slots, _records.Count);
            RecordBlock block = _records.Saved(number);
            index.Update(number, RecordBlock.Empty, block);
            totals = totals.With(block);
        }

        index.Flush();
        bool isIndexRight = rebuilt.Keys.Union(store.Parts.Keys.Where(key => key.Kind == PartKind.Index))
            .All(key => rebuilt.Read(key).AsSpan().SequenceEqual(store.Parts.Read(key)));

        // The last run's records may all have been removed.
        StoreTotals expected = totals with { LastRun = Math.Max(totals.LastRun, _records.Totals.LastRun) };
        return !isIndexRight ? "Its index does not agree with its records."
            : expected != _records.Totals ? "Its totals do not agree with its records."
            : null;
    }
}
