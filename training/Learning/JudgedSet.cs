using SignFull.Core.Matching.Scoring;

namespace SignFull.Training;

/// <summary>The pairs of one run before their rivals have had their say, with the truth.</summary>
/// <param name="Entities">By row of the graph.</param>
/// <param name="Weight">How much the run counts.</param>
/// <param name="PairWeight">What one of its pairs counts for.</param>
internal sealed record JudgedSet(PairGraph Graph, int[] Entities, float Weight, float PairWeight);
