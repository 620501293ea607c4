namespace SignFull.Core.Search;

internal sealed record SearchOptions
{
    /// <summary>The most hits for one query; null for no limit.</summary>
    public int? Top { get; init; }

    /// <summary>The least similarity of a hit; null for no limit.</summary>
    public double? Threshold { get; init; }

    /// <summary>
    /// Null gives exactly what scoring every pair would. A value lets the search drop rows on partial evidence, and is
    /// the least chance that it keeps a row whose cosine is at the threshold, or at the worst of the top so far.
    /// </summary>
    public double? Recall { get; init; }

    /// <summary>The threshold for raw estimates. Similarities are clamped, so at -1 it lets every estimate through.</summary>
    public double Floor => Threshold is > -1 ? Threshold.Value : double.NegativeInfinity;
}
