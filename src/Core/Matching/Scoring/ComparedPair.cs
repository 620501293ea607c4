using SignFull.Core.Matching.Evidence;

namespace SignFull.Core.Matching.Scoring;

/// <summary>Two rows with every column compared, and nothing weighed yet.</summary>
internal readonly record struct ComparedPair(float Cosine, Comparison[] Columns, bool IsSketched = false);
