namespace SignFull;

/// <summary>One of a query's nearest stored rows.</summary>
public class Neighbor : Match
{
    internal Neighbor(Match match, int rank)
        : base(match) => Rank = rank;

    /// <summary>1 for the query's best match.</summary>
    public int Rank { get; }
}
