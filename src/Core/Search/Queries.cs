using SignFull.Core.Codings;
using SignFull.Core.Features;

namespace SignFull.Core.Search;

/// <summary>Some queries, which are all rows or all sketches of one coding.</summary>
internal sealed class Queries
{
    private Queries()
    {
    }

    /// <summary>Null where the queries are sketches.</summary>
    public VectorBatch? Rows { get; private init; }

    /// <summary>An empty code is a blank row.</summary>
    public byte[][] Codes { get; private init; } = [];

    /// <summary>Null where the queries are rows.</summary>
    public Coding? Coding { get; private init; }

    /// <summary>Each query's group, for a <see cref="GroupedIndex"/>.</summary>
    public ulong[]? GroupKeys { get; private init; }

    public int Count => Rows?.Count ?? Codes.Length;

    public static Queries Of(VectorBatch rows, ulong[]? groupKeys = null) =>
        new() { Rows = rows, GroupKeys = groupKeys };

    public static Queries Of(byte[][] codes, Coding coding) =>
        new() { Codes = codes, Coding = coding };

    public Queries Slice(int start, int count) =>
        count == Count ? this : Pick([.. Enumerable.Range(start, count)]);

    public Queries Pick(int[] which) => new()
    {
        Rows = Rows?.Pick(which),
        Codes = Rows is null ? Array.ConvertAll(which, query => Codes[query]) : [],
        Coding = Coding,
        GroupKeys = GroupKeys is { } keys ? Array.ConvertAll(which, query => keys[query]) : null,
    };
}
