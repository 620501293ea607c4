using SignFull.Core.Common;

namespace SignFull.Core.Search;

/// <summary>Rows or sketches that can be searched, numbered from 0. One caller uses it at a time.</summary>
internal interface INeighborIndex
{
    int Count { get; }

    /// <summary>Each query's hits, best first and ties by index. A blank row neither gets hits nor is one.</summary>
    Hit[][] Search(Queries queries, SearchOptions options, Work work);
}
