using System.Numerics.Tensors;
using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Projections.Levels;
using static System.FormattableString;

namespace SignFull.Core.Projections.Training;

/// <summary>Fits a <see cref="TrainedModel"/> on most of a sample, and chooses and measures it on the rest.</summary>
internal static class Trainer
{
    private const int MinRows = 10;

    private const int MaxHeldRows = 512;
    private const int RowsPerCentroid = 12;

    /// <summary>
    /// How much of a random direction to add to each principal one. With none, rows that lie mostly outside
    /// the subspace are estimated badly; with much, bits are spent on directions in which rows hardly differ.
    /// </summary>
    private static readonly float[] Blends = [0, 0.5f, 1, 2, 16];

    /// <summary>
    /// Principal directions are also tried with weights of variance ^ -(1 / 2 ^ n), for each n here. That
    /// keeps the noise of the signs out of the directions in which queries differ most from their neighbours.
    /// </summary>
    private static readonly int[] Dampings = [4, 3];

    /// <summary>A model of signs.</summary>
    /// <param name="sample">Distinct unit rows in random order. They are overwritten, since a copy would double the memory.</param>
    public static TrainedModel Train(float[] sample, int dimension, int projectionCount, long seed, Work work)
    {
        ulong key = SeedStream.Training.Key(seed);
        (VectorBatch residuals, Centroids centroids, Validation validation) = Cluster(sample, dimension, key, work);
        (TrainedModel model, (_, float errorScale)) = Candidates(residuals, projectionCount, key, work)
            .Select(directions => new TrainedModel(centroids, directions))
            .Select(candidate => (candidate, Errors: validation.Measure(candidate)))
            .MinBy(trial => trial.Errors.Loss);
        return model with { ErrorScale = errorScale };
    }

    /// <summary>A model of levels, from a sample as above.</summary>
    public static TrainedModel Train(float[] sample, int dimension, LevelBudget budget, long seed, Work work)
    {
        ulong key = SeedStream.Training.Key(seed);
        (VectorBatch residuals, Centroids centroids, Validation validation) = Cluster(sample, dimension, key, work);
        return new LevelTrainer(centroids, validation, work).Train(residuals, budget, Mix.At(key, 1));
    }

    /// <summary>Random directions within the span of a basis. If it is orthonormal, they are orthogonal in sets of its size.</summary>
    public static float[] Rotate(float[] basis, int dimension, int count, ulong key, Work work)
    {
        int size = basis.Length / dimension;
        float[] columns = new OrthogonalProjector(count, (long)key, size)
            .ProjectAll(VectorBatch.Dense(Dense.Transpose(basis, dimension), size), count, work);
        return Stretch(Dense.Transpose(columns, count), dimension);
    }

    private static (VectorBatch Residuals, Centroids Centroids, Validation Validation) Cluster(
        float[] sample, int dimension, ulong key, Work work)
    {
        int count = sample.Length / Math.Max(dimension, 1);
        if (count < MinRows)
        {
            throw new SignFullException(ErrorId.CannotTrain, Fault.Data,
                Invariant($"-Kind Trained needs at least {MinRows} different rows, and there are {count}. Give more, thousands if you can, or use -Kind Orthogonal."));
        }

        var fitted = VectorBatch.Dense(count - Math.Min(count / 5, MaxHeldRows), dimension, sample);
        var validation = new Validation(fitted, VectorBatch.Dense(sample[fitted.Buffer.Length..], dimension), Mix.At(key, 0), work);
        Centroids centroids = KMeans.Fit(fitted, Math.Clamp(fitted.Count / RowsPerCentroid, 1, TrainedModel.MaxCentroids), work);
        KMeans.Subtract(fitted, centroids, sample, work);
        return (fitted, centroids, validation);
    }

    private static IEnumerable<float[]> Candidates(VectorBatch residuals, int count, ulong key, Work work)
    {
        int dimension = residuals.Dimension;
        float[] identity = new float[dimension * dimension];
        for (int i = 0; i < dimension; i++)
        {
            identity[i * (dimension + 1)] = 1;
        }

        float[] random = Rotate(identity, dimension, count, Mix.At(key, 1), work);
        if (count >= dimension)
        {
            yield return random;
            yield break;
        }

        (float[] subspace, float[] variances) = PrincipalSubspace.Find(residuals, random, work);
        foreach (int roots in Dampings)
        {
            yield return Rotate(Damp(subspace, variances, roots), dimension, count, Mix.At(key, 2), work);
        }

        float[] principal = Rotate(subspace, dimension, count, Mix.At(key, 2), work);
        foreach (float blend in Blends)
        {
            float[] blended = new float[principal.Length];
            TensorPrimitives.FusedMultiplyAdd(random, blend, principal, blended);
            GramSchmidt.Orthonormalize(blended, dimension, work.Token);
            yield return Stretch(blended, dimension);
        }
    }

    private static float[] Damp(float[] basis, float[] variances, int roots)
    {
        int dimension = basis.Length / variances.Length;
        float[] damped = new float[basis.Length];
        for (int i = 0; i < variances.Length; i++)
        {
            // Square roots are exactly rounded on every platform, and Pow is not.
            float root = Enumerable.Range(0, roots).Aggregate(variances[i], (value, _) => MathF.Sqrt(value));
            TensorPrimitives.Divide(basis.AsSpan(i * dimension, dimension), root, damped.AsSpan(i * dimension));
        }

        return damped;
    }

    /// <summary>Gives each direction the length of a Gaussian one.</summary>
    private static float[] Stretch(float[] directions, int dimension)
    {
        for (int at = 0; at < directions.Length; at += dimension)
        {
            Span<float> direction = directions.AsSpan(at, dimension);
            TensorPrimitives.Multiply(direction, MathF.Sqrt(dimension / Math.Max(PortableMath.Dot(direction, direction), 1e-20f)), direction);
        }

        return directions;
    }
}
