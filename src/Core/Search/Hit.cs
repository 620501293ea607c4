namespace SignFull.Core.Search;

/// <summary>A stored row that a query found. Of two hits the better is the greater, and on a tie the one with the lower index.</summary>
internal readonly record struct Hit(int Index, double RawEstimate) : IComparable<Hit>
{
    public int CompareTo(Hit other) => RawEstimate > other.RawEstimate ? 1 : RawEstimate < other.RawEstimate ? -1 : other.Index - Index;
}
