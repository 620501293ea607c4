namespace SignFull.Core.Matching;

/// <summary>A row of which only sketches are left, as seen from another row.</summary>
/// <param name="Similarity">The estimate of their cosine.</param>
/// <param name="Columns">What <see cref="PairJudge.SketchColumns"/> gave for the row.</param>
internal readonly record struct SketchedRow(
    double Similarity, double StandardError, ReadOnlyMemory<byte> Columns = default);
