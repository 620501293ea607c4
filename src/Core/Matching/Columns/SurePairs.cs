namespace SignFull.Core.Matching.Columns;

/// <summary>
/// Pairs of sampled rows that agree on most of what the trusted columns say. A column that agrees on them
/// no more often than on strangers says nothing about who is who.
/// </summary>
internal sealed class SurePairs
{
    private const int MaxPairs = 4000;
    private const int MaxSharers = 12;

    private readonly HashSet<(int Row, int Other)> _pairs = [];

    public SurePairs(SampledColumn[] trusted)
    {
        foreach (SampledColumn column in trusted)
        {
            var latest = new Dictionary<uint, int>();
            for (int row = 0; row < column.Fields.Length && _pairs.Count < MaxPairs; row++)
            {
                if (column.Fields[row] is { } field && column.Counts[field.Hash] is > 1 and <= MaxSharers)
                {
                    if (latest.TryGetValue(field.Hash, out int other) && AreSure(trusted, row, other))
                    {
                        _pairs.Add((row, other));
                    }

                    latest[field.Hash] = row;
                }
            }
        }
    }

    /// <summary>How many of the pairs have the column filled on both sides, and how many of those agree.</summary>
    public (int Pairs, int Agreeing) Test(SampledColumn column)
    {
        (int pairs, int agreeing) = (0, 0);
        foreach ((int row, int other) in _pairs)
        {
            if (column.Fields[row] is { } one && column.Fields[other] is { } two)
            {
                pairs++;
                agreeing += one.Hash == two.Hash ? 1 : 0;
            }
        }

        return (pairs, agreeing);
    }

    private static bool AreSure(SampledColumn[] trusted, int row, int other)
    {
        float agreeing = 0, all = 0;
        int words = 0;
        foreach (SampledColumn column in trusted)
        {
            if (column.Fields[row] is { } one && column.Fields[other] is { } two)
            {
                // The members of a household agree on nearly everything.
                if (column.Kind == ColumnKind.GivenName && one.Text[0] != two.Text[0])
                {
                    return false;
                }

                float bits = -Bits.Log2((float)column.Chance);
                all += bits;
                agreeing += one.Hash == two.Hash ? bits : 0;
                words += one.Hash == two.Hash ? one.Words.Length : 0;
            }
        }

        return agreeing >= 0.6 * all && words >= 2;
    }
}
