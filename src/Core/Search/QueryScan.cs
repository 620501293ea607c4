using SignFull.Core.Search.Kernels;

namespace SignFull.Core.Search;

/// <summary>
/// One query on its way through the blocks: its hits so far, and the tables that rule rows out by them.
/// </summary>
internal abstract class QueryScan(Query query, SearchOptions options)
{
    /// <summary>As a share of a sum's terms, more than rounding can move it.</summary>
    public const double Slack = 1e-5;

    public HitList Hits { get; } = new(options.Top ?? int.MaxValue, Math.Max(options.Floor, query.Floor));

    public StrongSigns? StrongSigns { get; protected init; }

    /// <summary>Whether table sums can rule rows out. Once true, it stays so.</summary>
    public abstract bool HasTables { get; }

    /// <summary>The greatest table sum of a row that can still be a hit.</summary>
    public ushort Limit { get; protected set; }

    /// <summary>Tables as fine as the present bound allows. It changes <see cref="Limit"/>, so sums made before it are void.</summary>
    public abstract CostTables Tables(TableLayout layout);

    /// <summary>Takes a row that the tables have let through.</summary>
    public abstract void Score(int index, ReadOnlySpan<byte> code);

    public virtual Hit[] Finish() => Hits.BestFirst();
}
