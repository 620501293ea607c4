using SignFull.Core.Features;
using SignFull.Core.Matching;
using SignFull.Core.Search;

namespace SignFull.Core.Storage;

/// <summary>Ties a run's rows to their records. These records can be compared at full precision.</summary>
internal sealed class RowsAtHand
{
    private readonly SketchStore _store;
    private readonly JudgedRows _judged;
    private readonly Dictionary<int, int> _rowOf;
    private readonly HashSet<int> _keepers;

    /// <summary>Made once the rows are recorded, and before any link is changed.</summary>
    public RowsAtHand(SketchStore store, RowVectors vectors, JudgedRows judged, int[] recordOf, int firstNew)
    {
        (_store, Vectors, _judged, RecordOf, FirstNew) = (store, vectors, judged, recordOf, firstNew);
        Records = Array.FindAll(recordOf, record => record >= 0);
        _rowOf = recordOf.Index().Where(row => row.Item >= 0).ToDictionary(row => row.Item, row => row.Index);
        _keepers = [.. Records.Where(record => record < firstNew && !store.Records.IsDuplicate(record))];
    }

    public RowVectors Vectors { get; }

    /// <summary>For each row, its record or -1.</summary>
    public int[] RecordOf { get; }

    /// <summary>In the order of their rows.</summary>
    public int[] Records { get; }

    /// <summary>Records from this index on are new to the store.</summary>
    public int FirstNew { get; }

    public bool Has(int record) => _rowOf.ContainsKey(record);

    public int RowOf(int record) => _rowOf[record];

    /// <summary>Whether the store had the record as a keeper when the run began.</summary>
    public bool WasKeeper(int record) => _keepers.Contains(record);

    /// <summary>Safe on any thread.</summary>
    public RowAtHand Read(int record) => _judged[_rowOf[record]];

    public Queries AsQueries(int[] records) => Queries.Of(
        Vectors.Gather(Array.ConvertAll(records, RowOf)),
        _store.Settings.GroupBy.Count > 0
            ? Array.ConvertAll(records, record => _store.Records[record].GroupKey)
            : null);
}
