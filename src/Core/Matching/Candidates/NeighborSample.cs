using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Matching.Grouping;
using SignFull.Core.Matching.Thresholds;

namespace SignFull.Core.Matching.Candidates;

/// <summary>
/// Some rows with their nearest others by exact cosine: what a threshold is chosen from, and a model fitted to.
/// </summary>
internal sealed class NeighborSample
{
    /// <param name="rows">Those to sample from.</param>
    /// <param name="among">Those to look for neighbours in.</param>
    public NeighborSample(SketchedRows sketched, int[] rows, int[] among, Work work)
    {
        int[] sample = LeastHashes(sketched, rows);
        RowScan scan = ScanOf(sketched, among, work);
        foreach (var batch in scan.Run(among.Length > 0 ? sample : [], "Sampling neighbours", work))
        {
            var found = new (int, Neighbor[])[batch.Length];
            work.For(batch.Length,
                i => found[i] = (batch[i].Row, Nearest(sketched.Vectors, batch[i].Row, batch[i].Proposed)));
            Lists.AddRange(found);
        }
    }

    /// <summary>Nearest first, down to <see cref="ThresholdChooser.Floor"/>.</summary>
    public List<(int Row, Neighbor[] Neighbors)> Lists { get; } = [];

    /// <param name="firstQuery">For a join, whose first input is sampled and whose reference is searched.</param>
    public static NeighborSample Take(SketchedRows sketched, int? firstQuery, Work work)
    {
        int[] rows = sketched.Alike.Rows;
        return firstQuery is { } first
            ? new(sketched, Array.FindAll(rows, row => row >= first), Array.FindAll(rows, row => row < first), work)
            : new(sketched, rows, rows, work);
    }

    /// <summary>
    /// Proposes a sampled row's neighbours. Leaving out rows that it does not propose changes nothing.
    /// </summary>
    public static RowScan ScanOf(SketchedRows sketched, int[] among, Work work) =>
        new(sketched, among, ThresholdChooser.Floor, recall: 0.9, top: (2 * ThresholdChooser.Neighbors) + 1, work);

    public double ChooseThreshold(long rowCount) =>
        ThresholdChooser.Choose(
            Lists.ConvertAll(list => Array.ConvertAll(list.Neighbors, other => (float)other.Similarity)), rowCount);

    /// <summary>In the form that <see cref="ModelFitter.Finish"/> takes.</summary>
    public List<Func<RowAtHand[]>> Neighborhoods(JudgedRows rows) =>
        Lists.ConvertAll<Func<RowAtHand[]>>(
            list => () => [rows[list.Row], .. list.Neighbors.Select(other => rows[other.Row])]);

    /// <summary>By content hash, so that the order of the file does not matter.</summary>
    private static int[] LeastHashes(SketchedRows sketched, int[] rows)
    {
        ulong HashOf(int row) => (ulong)(sketched.Contents[row] >> 64);

        // Sorting a million rows is slow, and those under this hash are nearly always enough.
        ulong most = (ulong)(Math.Min(2.0 * ThresholdChooser.SampleSize / rows.Length, 1) * ulong.MaxValue);
        int[] sample = Array.FindAll(rows, row => HashOf(row) <= most);
        sample = sample.Length < ThresholdChooser.SampleSize ? [.. rows] : sample;
        Array.Sort(Array.ConvertAll(sample, HashOf), sample);
        return sample[..Math.Min(sample.Length, ThresholdChooser.SampleSize)];
    }

    private static Neighbor[] Nearest(RowVectors vectors, int row, int[] proposed)
    {
        RowVector vector = vectors.Of(row);
        var found = new List<Neighbor>();
        foreach (int other in proposed)
        {
            // 1 is the row itself, or its repeat under another group key or in the other input.
            double cosine = vector.Cosine(vectors.Of(other));
            if (cosine is >= ThresholdChooser.Floor and < 1)
            {
                found.Add(new(other, cosine));
            }
        }

        found.Sort((one, other) => (other.Similarity, one.Row).CompareTo((one.Similarity, other.Row)));
        return [.. found.Take(ThresholdChooser.Neighbors)];
    }
}
