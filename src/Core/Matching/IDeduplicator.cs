using SignFull.Core.Matching.Grouping;

namespace SignFull.Core.Matching;

/// <summary>Groups the rows of a table in memory, by cosine or by fields.</summary>
internal interface IDeduplicator
{
    /// <summary>
    /// The cosine threshold, given or chosen. By fields it decides nothing, and is there for scripts that read it.
    /// </summary>
    double Threshold { get; }

    IReadOnlyList<ColumnUse> Columns { get; }

    Groups Group();

    /// <summary>Every pair that matches, once.</summary>
    IEnumerable<Pair> Pairs();
}
