using SignFull.Core.Features.Text.Cleaning;

namespace SignFull.Core.Features;

/// <summary>What the user asks of a fit.</summary>
internal sealed record FitOptions
{
    /// <summary>
    /// Factors for the parts of a vector that come from given columns; the others keep 1. A key is a
    /// column name in any case or, where columns have no names, a position counted from 1.
    /// </summary>
    public IReadOnlyDictionary<string, double>? Weights { get; init; }

    /// <summary>Centres each numeric column and gives it unit variance.</summary>
    public bool Standardize { get; init; }

    /// <summary>What is done to text before it becomes features. With null, the map has format 1.</summary>
    public TextCleaning? Cleaning { get; init; }
}
