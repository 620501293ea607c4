using SignFull.Core.Common;
using SignFull.Core.Matching.Joining;

namespace SignFull.Core.Tests.Matching;

public class AssignmentTests
{
    [Fact]
    public void FindsTheBestTotalThatAnySearchCan()
    {
        for (int seed = 0; seed < 400; seed++)
        {
            var random = new Random(seed);
            (int Row, int Other, double Worth)[] links =
            [
                .. from row in Enumerable.Range(0, 6)
                   from other in Enumerable.Range(0, 5)
                   where random.Next(2) == 0
                   select (row, other, random.Next(1, 9) / 8.0),
            ];
            var chosen = Array.ConvertAll(Assignment.Choose(links, new Work()), link => links[link]);

            Assert.Distinct(chosen.Select(link => link.Row));
            Assert.Distinct(chosen.Select(link => link.Other));
            Assert.Equal(Best(links, 0, 0), chosen.Sum(link => link.Worth));
        }
    }

    private static double Best((int Row, int Other, double Worth)[] links, int row, int taken) => row == 6 ? 0 : links
        .Where(link => link.Row == row && (taken & (1 << link.Other)) == 0)
        .Select(link => link.Worth + Best(links, row + 1, taken | (1 << link.Other)))
        .Append(Best(links, row + 1, taken)).Max();
}
