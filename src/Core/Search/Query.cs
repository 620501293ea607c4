using SignFull.Core.Estimators;

namespace SignFull.Core.Search;

/// <summary>What the scan needs of one query.</summary>
/// <param name="Projection">Empty if the query is a sketch.</param>
/// <param name="Floor">A threshold of its own, where that is stricter than the search's.</param>
internal sealed record Query(QueryScorer Scorer, ReadOnlyMemory<float> Projection = default, double Floor = double.NegativeInfinity);
