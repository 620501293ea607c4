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

    private readonly VectorBatch _held;
    private readonly Queries _near;
    private readonly Queries _random;
    private readonly Work _work;

    public Validation(VectorBatch fitted, VectorBatch held, ulong key, Work work)
    {
        (_held, _work) = (held, work);
        float[] cosines = fitted.Dots(held, work);
        int[] near = new int[held.Count * QueryCount];
        work.For(held.Count, row => Nearest(cosines.AsSpan(row), held.Count, near.AsSpan(row * QueryCount, QueryCount)));
        _near = Gather(near);
        _random = Gather([.. Enumerable.Range(0, near.Length).Select(i => (int)(Mix.At(key, (ulong)i) % (uint)fitted.Count))]);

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

    /// <returns>A loss to choose by, and a standard error wide enough for both kinds of query.</returns>
    public (double Loss, float ErrorScale) Measure(TrainedModel model)
    {
        float[] signs = model.Projector.ProjectAll(_held, model.Projector.Count, _work);
        var corrections = new Correction[_held.Count];
        model.Reduce(_held, 0, signs, corrections);
        signs = Array.ConvertAll(signs, value => value >= 0 ? 1f : -1f);
        double[] near = Errors(model, _near, signs, corrections), random = Errors(model, _random, signs, corrections);

        // Few rows give a rough measure, so it is widened by about its own uncertainty.
        double scale = Math.Max(Spread(near), Spread(random)) * (1 + (1 / Math.Sqrt(_held.Count)));

        // An error that all near rows share changes no ranking, so only half of it counts.
        double forgiven = near.Average() / 2;
        return (near.Average(error => (error - forgiven) * (error - forgiven)) + random.Average(error => error * error), (float)scale);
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
            int row = query / QueryCount;
            (int centroid, float scale, float offset) = corrections[row];
            double sum = PortableMath.Dot(signs.AsSpan(row * k, k), y.AsSpan(query * k, k));
            double estimate = PortableMath.Dot(queries.Rows.Values(query), model.Centroids.Values(centroid)) + (double)offset + (scale * sum);
            errors[query] = (estimate - queries.Cosines[query]) / Math.Sqrt(Math.Max(1 - queries.Cosines[query], 1e-6));
        }

        return errors;
    }

    private sealed record Queries(VectorBatch Rows, float[] Cosines);
}
