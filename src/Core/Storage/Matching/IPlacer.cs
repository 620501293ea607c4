using SignFull.Core.Matching;

namespace SignFull.Core.Storage.Matching;

/// <summary>Finds the groups of a run's rows in a store, by cosine or by fields.</summary>
internal interface IPlacer
{
    /// <summary>
    /// Gives groups to records at hand that stand alone: known ones that are to be matched afresh, and new ones.
    /// </summary>
    void Place(IReadOnlySet<int> unsettled);

    /// <summary>
    /// Every matching pair of a row and a stored row, keeper or not, and then those among the rows. The first are
    /// found at once, and the others need the store no more.
    /// </summary>
    (List<(int Record, Link Link)> Stored, IEnumerable<Pair> Within) Pairs();
}
