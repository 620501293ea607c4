using SignFull.Core.Features;

namespace SignFull.Core.Search.Reference;

/// <summary>What a sample of the rows says about which index suits them.</summary>
internal sealed class RowSurvey
{
    private const int SampleRows = 512;

    /// <summary>128 MB of postings. Beyond that they outgrow the caches, and sketches are far smaller.</summary>
    private const double MaxPostings = 1 << 24;

    /// <summary>
    /// Multiplying by zeros in bulk is quicker than skipping them, unless they are this many times the rest.
    /// </summary>
    private const int MaxSparseness = 24;

    /// <summary>Clusters hold a few hundred rows in full for each thread.</summary>
    private const int MaxDenseWidth = 1 << 16;

    private readonly int _count;
    private readonly double _entries;

    /// <summary>How many features two of the rows have in common, on average.</summary>
    private readonly double _shared;

    public RowSurvey(ReferenceRows rows)
    {
        _count = rows.Count;
        VectorBatch sample = rows.Gather(rows.Sample(SampleRows));
        _entries = (double)sample.Buffer.Length / sample.Count;
        var counts = new Dictionary<uint, int>();
        for (int row = 0; row < sample.Count; row++)
        {
            foreach (uint feature in sample.Features(row))
            {
                counts[feature] = counts.GetValueOrDefault(feature) + 1;
            }
        }

        _shared = counts.Values.Sum(count => count * (count - 1.0)) / (sample.Count * (sample.Count - 1.0));
        DenseWidth = !sample.IsSparse && FitsDense(sample.Dimension) ? sample.Dimension
            : counts.Count > 0 && FitsDense(counts.Keys.Max() + 1L) ? Width(rows)
            : 0;
    }

    /// <summary>The length of the rows written out in full; 0 if they are too sparse or too long for that.</summary>
    public int DenseWidth { get; }

    /// <summary>Whether postings beat a scan of sketches. Costs are rough nanoseconds for one query.</summary>
    public bool SuitsPostings(SearchOptions options)
    {
        // Clear matches let the scan drop rows early, and keep its shortlist short.
        (double scanned, double shortlisted) = options.Recall == 1 ? (0, _count)
            : options.Threshold >= 0.5 || options.Top <= 2 ? (0.5, 100)
            : (2.0, 2000);
        double bySketches = (_count * scanned) + (shortlisted * 2 * _entries);
        return _count * _entries <= MaxPostings && _count * (_shared + 0.25) <= bySketches;
    }

    private bool FitsDense(long width) => width <= Math.Min(MaxSparseness * _entries, MaxDenseWidth);

    private int Width(ReferenceRows rows)
    {
        long width = 0;
        for (int index = 0; index < rows.Count; index++)
        {
            (VectorBatch batch, int row) = rows[index];
            width = Math.Max(width, batch.Features(row) is [.., uint last] ? last + 1L : batch.Dimension);
        }

        return FitsDense(width) ? (int)width : 0;
    }
}
