using static System.FormattableString;

namespace SignFull.Core.Records.Cells;

/// <summary>
/// The lines or rows that one warning is about: the first few by number, and the rest by
/// their count.
/// </summary>
/// <param name="unit">Such as "line".</param>
internal sealed class PlaceList(string unit)
{
    private const int MaxListed = 10;

    private readonly List<string> _listed = [];
    private bool _isPlural;

    public long Count { get; private set; }

    public void Add(long place) => Add(place, place);

    public void Add(long first, long last)
    {
        if (++Count <= MaxListed)
        {
            _listed.Add(first == last ? Invariant($"{first}") : Invariant($"{first} to {last}"));
        }

        _isPlural = Count > 1 || last > first;
    }

    /// <summary>"line 4", or "lines 4 to 6, 9 and 20 more".</summary>
    public override string ToString() =>
        $"{unit}{(_isPlural ? "s" : "")} {string.Join(", ", _listed)}"
            + (Count > MaxListed ? Invariant($" and {Count - MaxListed:N0} more") : "");
}
