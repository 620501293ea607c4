using SignFull.Core.Matching.Evidence;

namespace SignFull.Core.Matching;

/// <summary>What a judge makes of two rows.</summary>
/// <param name="Similarity">Their cosine.</param>
/// <param name="StandardError">0 where the cosine is exact.</param>
/// <param name="LogOdds">In bits, that they are the same. NaN from a judge that gives no odds.</param>
internal readonly record struct Judgement(
    double Similarity, double StandardError = 0, float LogOdds = float.NaN, PairPattern Pattern = default);
