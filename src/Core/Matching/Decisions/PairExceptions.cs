namespace SignFull.Core.Matching.Decisions;

/// <summary>Pairs of ids that someone has said are not duplicates, and which must never share a group.</summary>
internal sealed class PairExceptions
{
    private readonly Dictionary<string, HashSet<string>> _others = new(StringComparer.Ordinal);

    /// <summary>Each pair once.</summary>
    public IEnumerable<(string Id, string OtherId)> Pairs =>
        _others.SelectMany(entry => entry.Value.Where(other => string.CompareOrdinal(entry.Key, other) <= 0).Select(other => (entry.Key, other)));

    public static PairExceptions Of(IEnumerable<Decision> decisions)
    {
        var exceptions = new PairExceptions();
        foreach (Decision decision in decisions.Where(decision => !decision.IsSame))
        {
            exceptions.Add(decision.Id, decision.OtherId);
        }

        return exceptions;
    }

    public void Add(string id, string otherId)
    {
        Link(id, otherId);
        Link(otherId, id);
    }

    public bool Names(string id) => _others.ContainsKey(id);

    public bool Forbids(string id, string otherId) => _others.TryGetValue(id, out HashSet<string>? others) && others.Contains(otherId);

    private void Link(string id, string otherId)
    {
        if (!_others.TryGetValue(id, out HashSet<string>? others))
        {
            _others[id] = others = new(StringComparer.Ordinal);
        }

        others.Add(otherId);
    }
}
