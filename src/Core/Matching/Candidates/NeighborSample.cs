using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Matching.Thresholds;

namespace SignFull.Core.Matching.Candidates;

/// <summary>The evidence from which a threshold is chosen: some rows' best exact cosines against all the others.</summary>
internal static class NeighborSample
{
    public static List<float[]> Take(SketchedRows sketched, int[] rows, Work work)
    {
        // By content hash, so that the order of the file does not matter.
        int[] sample = [.. rows];
        if (sample.Length > ThresholdChooser.SampleSize)
        {
            Array.Sort(Array.ConvertAll(rows, row => (ulong)(sketched.Contents[row] >> 64)), sample);
            sample = sample[..ThresholdChooser.SampleSize];
        }

        var lists = new List<float[]>();
        var scan = new RowScan(sketched, rows, ThresholdChooser.Floor, recall: 0.9, top: (2 * ThresholdChooser.Neighbors) + 1);
        foreach (var batch in scan.Run(sample, "Choosing a threshold", work))
        {
            float[][] found = new float[batch.Length][];
            work.For(batch.Length, i => found[i] = BestCosines(sketched.Vectors, batch[i].Row, batch[i].Proposed));
            lists.AddRange(found);
        }

        return lists;
    }

    private static float[] BestCosines(RowVectors vectors, int row, int[] proposed)
    {
        RowVector vector = vectors.Of(row);
        var cosines = new List<float>();
        foreach (int other in proposed)
        {
            // 1 is the row itself, or its repeat under another group key.
            double cosine = vector.Cosine(vectors.Of(other));
            if (cosine is >= ThresholdChooser.Floor and < 1)
            {
                cosines.Add((float)cosine);
            }
        }

        cosines.Sort();
        cosines.Reverse();
        return [.. cosines.Take(ThresholdChooser.Neighbors)];
    }
}
