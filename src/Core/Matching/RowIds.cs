namespace SignFull.Core.Matching;

/// <summary>The rows that have some ids, found in one pass. Of rows that share an id, the first counts.</summary>
internal sealed class RowIds
{
    // Within one table both are the same.
    private readonly Dictionary<string, int> _first = new(StringComparer.Ordinal);
    private readonly Dictionary<string, int> _reference;

    public RowIds(MatchInput input, HashSet<string> wanted)
    {
        _reference = input.FirstQuery is null ? _first : new(StringComparer.Ordinal);
        for (int row = 0; row < input.Rows.Count && wanted.Count > 0; row++)
        {
            if (input.Id(row) is var id && wanted.Contains(id))
            {
                (row < input.FirstQuery ? _reference : _first).TryAdd(id, row);
            }
        }
    }

    public int? Of(string id, bool isReference) =>
        (isReference ? _reference : _first).TryGetValue(id, out int row) ? row : null;

    /// <param name="otherId">In a join, that of a reference row.</param>
    public (int Row, int Other)? Find(string id, string otherId) =>
        (Of(id, isReference: false), Of(otherId, isReference: true)) is (int row, int other) ? (row, other) : null;
}
