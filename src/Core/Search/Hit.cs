namespace SignFull.Core.Search;

/// <summary>A stored row that a query found.</summary>
internal readonly record struct Hit(int Index, double RawEstimate)
{
    /// <summary>The order of results: best first, and ties by index.</summary>
    public static int BestFirst(Hit left, Hit right) =>
        left.RawEstimate > right.RawEstimate ? -1 : left.RawEstimate < right.RawEstimate ? 1 : left.Index - right.Index;
}
