using SignFull.Core.Common;
using SignFull.Core.Matching.Decisions;

namespace SignFull.Core.Matching.Grouping;

/// <summary>
/// Turns confirmed pairs into groups. Rows are taken in the order of the keep rule; one with no keeper
/// within the threshold becomes a keeper, and every other joins its most similar keeper.
/// </summary>
internal sealed class KeeperChooser(NeighborGraph graph, PairJudge judge, KeepRule keep, Work work)
{
    private const int Undecided = -1;

    /// <summary>Looks for a keeper that the graph may lack; null where the graph is all there is.</summary>
    public CrowdSearch? Crowd { get; init; }

    /// <summary>The id of each row that an exception names.</summary>
    public Dictionary<int, string> Named { get; init; } = [];

    public PairExceptions? Exceptions { get; init; }

    /// <summary>
    /// With no <see cref="Crowd"/> to ask, a row with more pairs than this ranks by their number: only one that is
    /// paired with its whole crowd can keep it whole.
    /// </summary>
    public int RanksByCountAbove { get; init; } = int.MaxValue;

    /// <summary>Each row's keeper and the similarity to it, indexed by row.</summary>
    /// <param name="rows">The rows to group, rising.</param>
    /// <param name="repeats">By row, how many exact repeats it stands for.</param>
    /// <param name="last">
    /// By row, its claim under <see cref="KeepRule.Last"/>, such as the place of its last repeat. The highest is kept.
    /// </param>
    public Neighbor[] Choose(int[] rows, int[] repeats, int[] last)
    {
        var keepers = new Neighbor[repeats.Length];
        Array.Fill(keepers, new(Undecided, 0));
        var namedMembers = new Dictionary<int, List<string>>();
        int[] order = Order(rows, repeats, last);
        for (int i = 0; i < order.Length; i++)
        {
            work.Progress("Choosing keepers", i, order.Length);
            int row = order[i];
            string? id = Named.GetValueOrDefault(row);
            Func<int, bool>? allowed = id is null ? null : keeper => MayJoin(id, namedMembers.GetValueOrDefault(keeper));
            keepers[row] = BestKeeper(row, keepers, allowed) ?? Crowd?.FindKeeperOrBecomeOne(row, allowed) ?? new(row, 1);
            if (id is not null)
            {
                namedMembers.TryAdd(keepers[row].Row, []);
                namedMembers[keepers[row].Row].Add(id);
            }
        }

        // Under First and Last a keeper chosen later must not take a row, or it would not be its group's first or last.
        foreach (int row in keep == KeepRule.Typical ? rows : [])
        {
            if (keepers[row].Row != row && !Named.ContainsKey(row)
                && BestKeeper(row, keepers, null) is { } best && best.Similarity > keepers[row].Similarity)
            {
                keepers[row] = best;
            }
        }

        return keepers;
    }

    private bool MayJoin(string id, List<string>? members) =>
        members is null || !members.Exists(other => Exceptions!.Forbids(id, other));

    private Neighbor? BestKeeper(int row, Neighbor[] keepers, Func<int, bool>? allowed)
    {
        Neighbor? best = null;
        foreach (Neighbor other in graph[row])
        {
            if (judge.Accepts(other.Judgement) && keepers[other.Row].Row == other.Row && allowed?.Invoke(other.Row) != false
                && (best is not { } held || other.Similarity > held.Similarity
                    || (other.Similarity == held.Similarity && other.Row < held.Row)))
            {
                best = other;
            }
        }

        return best;
    }

    private int[] Order(int[] rows, int[] repeats, int[] last)
    {
        // Rows with no neighbour are their own keepers wherever they stand, and leaving them out spares most of the sort.
        int[] order = [.. rows];
        int linked = 0;
        for (int i = 0; i < order.Length; i++)
        {
            if (!graph[order[i]].IsEmpty)
            {
                (order[linked], order[i]) = (order[i], order[linked]);
                linked++;
            }
        }

        var ranks = new (long, int)[linked];
        for (int i = 0; i < linked; i++)
        {
            int row = order[i];
            ranks[i] = (keep switch { KeepRule.Typical => -Likeness(row, repeats), KeepRule.Last => -last[row], _ => 0 }, row);
        }

        Array.Sort(ranks, order, 0, linked);
        return order;
    }

    // The sum of a row's similarities, in whole units so that ties are exact whatever the order of adding.
    private long Likeness(int row, int[] repeats)
    {
        const long One = 1 << 22;
        long sum = repeats[row] * One;
        bool byCount = graph[row].Length > RanksByCountAbove;
        foreach (Neighbor other in graph[row])
        {
            long worth = byCount ? One : (long)Math.Round(other.Similarity * One);
            sum += judge.Accepts(other.Judgement) ? worth * (1 + repeats[other.Row]) : 0;
        }

        return sum;
    }
}
