using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using SignFull.Core.Common;
using SignFull.Core.Features;

namespace SignFull.Core.Projections.Training;

/// <summary>
/// Measures a model on rows that it was not fitted on. Each is sketched, and then queried by its nearest
/// rows and by random ones. Errors are divided by sqrt(1 - cosine), in step with which they grow.
/// </summary>
internal sealed class Validation
{
    /// <summary>For each held-out row, and for each of the two kinds of query.</summary>
    private const int QueryCount = 8;

    private readonly Work _work;

    public Validation(VectorBatch fitted, VectorBatch held, ulong key, Work work)
    {
        (Held, _work) = (held, work);
        float[] cosines = fitted.Dots(held, work);
        int[] near = new int[held.Count * QueryCount];
        work.For(held.Count, row => Nearest(cosines.AsSpan(row), held.Count, near.AsSpan(row * QueryCount, QueryCount)));
        Near = Gather(near);
        Random = Gather(
            [.. Enumerable.Range(0, near.Length).Select(i => (int)(Mix.At(key, (ulong)i) % (uint)fitted.Count))]);

        Queries Gather(int[] rows)
        {
            float[] values = new float[rows.Length * fitted.Dimension];
            for (int i = 0; i < rows.Length; i++)
            {
                fitted.Values(rows[i]).CopyTo(values.AsSpan(i * fitted.Dimension));
            }

            return new(VectorBatch.Dense(values, fitted.Dimension), [.. rows.Select((row, i) => cosines[(row * held.Count) + (i / QueryCount)])]);
        }
    }

    public VectorBatch Held { get; }

    public Queries Near { get; }

    public Queries Random { get; }

    public static int HeldRowOf(int query) => query / QueryCount;

    public static double Error(double estimate, float cosine) =>
        (estimate - cosine) / Math.Sqrt(Math.Max(1 - cosine, 1e-6));

    /// <summary>
    /// Near-duplicates, which the rows may lack: each held-out row moved by a share of another one's residual.
    /// </summary>
    public Queries Close(Centroids centroids)
    {
        int dimension = Held.Dimension;
        float[] residuals = new float[Held.Buffer.Length], values = new float[Near.Rows.Buffer.Length],
            cosines = new float[Near.Rows.Count];
        KMeans.Subtract(Held, centroids, residuals, _work);
        for (int query = 0; query < cosines.Length; query++)
        {
            Span<float> close = values.AsSpan(query * dimension, dimension);
            ReadOnlySpan<float> held = Held.Values(HeldRowOf(query));
            int step = 1 + (query % QueryCount), other = (HeldRowOf(query) + step) % Held.Count;
            TensorPrimitives.FusedMultiplyAdd(
                residuals.AsSpan(other * dimension, dimension), step / (2f * QueryCount), held, close);
            TensorPrimitives.Divide(close, MathF.Sqrt(Math.Max(PortableMath.Dot(close, close), 1e-20f)), close);
            cosines[query] = PortableMath.Dot(close, held);
        }

        return new(VectorBatch.Dense(values, dimension), cosines);
    }

    /// <summary>
    /// A standard error wide enough for each kind of query. Few rows give a rough measure, so it is widened by about
    /// its own uncertainty.
    /// </summary>
    public float ErrorScale(params double[][] errors) =>
        (float)(errors.Max(Spread) * (1 + (1 / Math.Sqrt(Held.Count))));

    /// <returns>A loss to choose by, and a standard error wide enough for both kinds of query.</returns>
    public (double Loss, float ErrorScale) Measure(TrainedModel model)
    {
        float[] signs = model.Projector.ProjectAll(Held, model.Projector.Count, _work);
        var corrections = new Correction[Held.Count];
        model.Reduce(Held, 0, signs, corrections);
        signs = Array.ConvertAll(signs, value => value >= 0 ? 1f : -1f);
        double[] near = Errors(model, Near, signs, corrections), random = Errors(model, Random, signs, corrections);

        // An error that all near rows share changes no ranking, so only half of it counts.
        double forgiven = near.Average() / 2;
        return (near.Average(error => (error - forgiven) * (error - forgiven)) + random.Average(error => error * error),
            ErrorScale(near, random));
    }

    /// <summary>The least standard deviation of a normal distribution that covers the errors at each of the usual confidence levels.</summary>
    private static double Spread(double[] errors)
    {
        (double Confidence, double Deviations)[] levels = [(0.5, 0.6745), (0.8, 1.2816), (0.9, 1.6449), (0.95, 1.96), (0.99, 2.5758)];
        double[] sizes = [.. errors.Select(Math.Abs).Order()];
        return levels.Max(level => sizes[(int)(level.Confidence * sizes.Length)] / level.Deviations);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Nearest(ReadOnlySpan<float> cosines, int stride, Span<int> nearest)
    {
        var best = new PriorityQueue<int, float>(Enumerable.Repeat((0, float.MinValue), nearest.Length));
        for (int row = 0; row * stride < cosines.Length; row++)
        {
            best.EnqueueDequeue(row, cosines[row * stride]);
        }

        foreach (ref int row in nearest)
        {
            row = best.Dequeue();
        }
    }

    private double[] Errors(TrainedModel model, Queries queries, float[] signs, Correction[] corrections)
    {
        int k = model.Projector.Count;
        float[] y = model.Projector.ProjectAll(queries.Rows, k, _work);
        double[] errors = new double[queries.Rows.Count];
        for (int query = 0; query < errors.Length; query++)
        {
            int row = HeldRowOf(query);
            (int centroid, float scale, float offset) = corrections[row];
            double sum = PortableMath.Dot(signs.AsSpan(row * k, k), y.AsSpan(query * k, k));
            double estimate = PortableMath.Dot(queries.Rows.Values(query), model.Centroids.Rows.Values(centroid))
                + (double)offset + (scale * sum);
            errors[query] = Error(estimate, queries.Cosines[query]);
        }

        return errors;
    }

    /// <summary>Some queries for each held-out row in turn, and their cosines with it.</summary>
    public sealed record Queries(VectorBatch Rows, float[] Cosines);
}
