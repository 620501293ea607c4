using SignFull.Core.Matching.Candidates;
using SignFull.Core.Partitioning.Routes;

namespace SignFull.Core.Partitioning.Fields;

/// <summary>A row's e-mail address or the like, on its way to meet the rows that share it.</summary>
/// <param name="Key">A hash of the row's group, the column and the value.</param>
/// <param name="Content">Equal for exact repeats.</param>
internal readonly record struct KeyedRow(ulong Key, long Row, ulong Content)
{
    /// <summary>The pairs that <see cref="SharedKeys"/> proposes, given all the rows of each key.</summary>
    public static IEnumerable<Candidate> Propose(KeyedRow[] rows)
    {
        Array.Sort(rows, (one, other) => (one.Key, one.Row).CompareTo((other.Key, other.Row)));
        (List<long> run, HashSet<ulong> contents) = ([], []);
        for (int at = 0; at < rows.Length; at++)
        {
            if (at > 0 && rows[at].Key != rows[at - 1].Key)
            {
                // Clearing a set takes as long as its capacity.
                contents = contents.Count > 16 ? [] : contents;
                contents.Clear();
                run.Clear();
            }

            if (contents.Add(rows[at].Content))
            {
                foreach (int earlier in SharedKeys.EarlierInRun(run.Count))
                {
                    yield return new(rows[at].Row, run[earlier], 0, LinkKind.Chosen);
                }

                run.Add(rows[at].Row);
            }
        }
    }
}
