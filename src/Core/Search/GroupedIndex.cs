using SignFull.Core.Common;

namespace SignFull.Core.Search;

/// <summary>
/// Searches only the rows that share a query's group key. A group is indexed when it is first asked for.
/// </summary>
/// <param name="keys">One for each row.</param>
/// <param name="open">Indexes some of the rows, which are listed in rising order.</param>
internal sealed class GroupedIndex(ulong[] keys, Func<int[], INeighborIndex> open) : INeighborIndex
{
    private readonly Dictionary<ulong, int[]> _members = Members(keys);
    private readonly Dictionary<ulong, INeighborIndex> _opened = [];

    public int Count => keys.Length;

    public Hit[][] Search(Queries queries, SearchOptions options, Work work)
    {
        var found = new Hit[queries.Count][];
        Array.Fill(found, []);
        foreach ((ulong key, int[] asking) in Members(queries.GroupKeys!))
        {
            if (!_members.TryGetValue(key, out int[]? members))
            {
                continue;
            }

            if (!_opened.TryGetValue(key, out INeighborIndex? group))
            {
                _opened[key] = group = open(members);
            }

            Hit[][] hits = group.Search(queries.Pick(asking), options, work);
            for (int i = 0; i < asking.Length; i++)
            {
                found[asking[i]] = Array.ConvertAll(hits[i], hit => hit with { Index = members[hit.Index] });
            }
        }

        return found;
    }

    private static Dictionary<ulong, int[]> Members(ulong[] keys) => Enumerable.Range(0, keys.Length)
        .GroupBy(row => keys[row])
        .ToDictionary(group => group.Key, group => group.ToArray());
}
