using System.Runtime.CompilerServices;
using SignFull.Core.Projections;
using SignFull.Core.Projections.Levels;

namespace SignFull.Core.Estimators.Scorers;

/// <summary>
/// Scores the sketches of a matrix that was trained to a byte count, as <see cref="LevelCode"/> states.
/// </summary>
/// <param name="dots">The query's dot product with each centroid.</param>
internal sealed class LevelScorer(TrainedModel model, ReadOnlyMemory<float> y, ReadOnlyMemory<float> dots) : QueryScorer
{
    public ReadOnlySpan<float> Dots => dots.Span;

    /// <inheritdoc cref="TrainedModel.Residual"/>
    public ResidualLengths Residual(int centroid, Span<float> residual) =>
        model.Residual(y.Span, centroid, Dots[centroid], residual);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public override double Estimate(ReadOnlySpan<byte> code)
    {
        Span<float> residual = stackalloc float[y.Length];
        ResidualLengths lengths = Residual(LevelCode.Centroid(code), residual);
        return model.Levels!.Cosine(residual, lengths, code);
    }
}
