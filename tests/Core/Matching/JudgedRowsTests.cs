using SignFull.Core.Common;
using SignFull.Core.Matching;
using SignFull.Core.Records;

namespace SignFull.Core.Tests.Matching;

public class JudgedRowsTests
{
    [Fact]
    public void RowsThatShareTheirEqualCellsAreJudgedAsRowsReadAlone()
    {
        var random = new Random(3);
        string[] names = ["Anna Berg", "Anna Bergh", "Tom Hale", "Mill Road", ""];
        string[] streets = ["4 Mill Road", "4 Mill Rd", "Mill Road", "n/a"];
        var rows = new RowTable();
        rows.Add(RowBatch.FromText(
            ["Name", "Street"],
            [.. Enumerable.Range(0, 60).Select(_ => (string[])[random.GetItems(names, 1)[0], random.GetItems(streets, 1)[0]])]));
        var work = new Work();
        var search = new FieldSearch(MatchInput.Of(rows), new DedupOptions(), work);
        JudgedRows Unread() => new(rows, search.Sketched.Vectors, search.Judge, work);
        ulong[] keys = [.. from row in Enumerable.Range(0, 60) from other in Enumerable.Range(0, row) select Pair.Key(row, other)];

        Pair[] shared = [.. keys.SelectMany(key => Unread().Confirm([key])[0])];

        Assert.InRange(shared.Length, 100, keys.Length);
        Assert.All(shared, pair => Assert.Equal(Unread().PairOf(Pair.Key(pair.Row, pair.EarlierRow)), pair));
    }
}
