using SignFull.Core.Common;

namespace SignFull.Core.Matching.Joining;

/// <summary>
/// Chooses links so that no row has two and their worth adds up to the most, by shortest augmenting paths. Each
/// first row has a partner of its own that stands for having none, so a search ends near where it began.
/// </summary>
internal sealed class Assignment
{
    private readonly ILookup<int, int> _linksOf;
    private readonly IReadOnlyList<(int Row, int Other, double Worth)> _links;

    // By partner, where ~row is the row's own: its price, and the row that has it with the link, or -1 for none.
    private readonly Dictionary<int, double> _prices = [];
    private readonly Dictionary<int, (int Row, int Link)> _owners = [];

    private Assignment(IReadOnlyList<(int Row, int Other, double Worth)> links) =>
        (_links, _linksOf) = (links, Enumerable.Range(0, links.Count).ToLookup(link => links[link].Row));

    /// <returns>The places of the chosen links, rising.</returns>
    public static int[] Choose(IReadOnlyList<(int Row, int Other, double Worth)> links, Work work)
    {
        var assignment = new Assignment(links);
        foreach ((int done, IGrouping<int, int> row) in assignment._linksOf.Index())
        {
            work.Progress("Assigning partners", done, assignment._linksOf.Count);
            assignment.Place(row.Key);
        }

        return [.. assignment._owners.Values.Select(owner => owner.Link).Where(link => link >= 0).Order()];
    }

    private int PartnerOf(int row, int link) => link < 0 ? ~row : _links[link].Other;

    private double Cost(int row, int link) =>
        _prices.GetValueOrDefault(PartnerOf(row, link)) - (link < 0 ? 0 : _links[link].Worth);

    private void Place(int newcomer)
    {
        // For each partner reached: how far it is, by which link, and which partner that link's row gives up.
        var reached = new Dictionary<int, (double Distance, int Row, int Link, int? GivenUp)>();
        var queue = new PriorityQueue<(int Row, int Link, int? GivenUp), (double, bool, int)>();
        void Offer(int row, double distance, int? givenUp)
        {
            foreach (int link in _linksOf[row].Append(-1).Where(link => !reached.ContainsKey(PartnerOf(row, link))))
            {
                bool isOwned = _owners.ContainsKey(PartnerOf(row, link));
                queue.Enqueue((row, link, givenUp), (distance + Cost(row, link), isOwned, link));
            }
        }

        Offer(newcomer, 0, null);
        while (queue.TryDequeue(out (int Row, int Link, int? GivenUp) step, out (double Distance, bool, int) order))
        {
            int partner = PartnerOf(step.Row, step.Link);
            if (!reached.TryAdd(partner, (order.Distance, step.Row, step.Link, step.GivenUp)))
            {
                continue;
            }

            if (_owners.TryGetValue(partner, out (int Row, int Link) owner))
            {
                Offer(owner.Row, order.Distance - Cost(owner.Row, owner.Link), partner);
                continue;
            }

            foreach ((int passed, var way) in reached)
            {
                _prices[passed] = _prices.GetValueOrDefault(passed) + order.Distance - way.Distance;
            }

            for (int? next = partner; next is { } taken; next = reached[taken].GivenUp)
            {
                _owners[taken] = (reached[taken].Row, reached[taken].Link);
            }

            return;
        }
    }
}
