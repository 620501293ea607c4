using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Projections.Levels;

namespace SignFull.Core.Projections.Training;

/// <summary>
/// Spends a budget of bytes on the principal directions of the residuals, and measures the code on held-out rows.
/// </summary>
internal sealed class LevelTrainer(Centroids centroids, Validation validation, Work work)
{
    /// <summary>
    /// The outside weight is fitted within this range. Below it, ranking suffers more than the values gain.
    /// </summary>
    private const double LeastOutsideWeight = 0.7;

    /// <summary>Rows that have copies of their own would otherwise bring the separation down to nothing.</summary>
    private const float LeastSeparation = 0.25f;

    public TrainedModel Train(VectorBatch residuals, LevelBudget budget, ulong key)
    {
        (float[] basis, float[] variances) = Principal(residuals, Math.Min(budget.Bits, residuals.Dimension), key);
        LevelRun[] runs = budget.Spend(variances);
        var model = new TrainedModel(centroids, MixWithinRuns(basis, runs, key)) { Levels = new LevelCode(runs, 1, 1) };
        byte[] codes = new byte[validation.Held.Count * model.Levels.ByteCount];
        model.Encode(validation.Held, 0, validation.Held.Count,
            model.Projector.ProjectAll(validation.Held, model.Projector.Count, work), codes);

        float separation = FitSeparation(Try(model, codes, validation.Near));
        model = model with { Levels = new LevelCode(runs, 1, separation) };
        Trial[] near = Try(model, codes, validation.Near), random = Try(model, codes, validation.Random);
        Trial[] close = Try(model, codes, validation.Close(centroids));
        float weight = FitOutsideWeight([.. near, .. random]);
        double[] Errors(Trial[] trials) =>
            Array.ConvertAll(trials, trial => Validation.Error(trial.Inside - (weight * trial.Outside), trial.Cosine));
        return model with
        {
            Levels = new LevelCode(runs, weight, separation),
            ErrorScale = validation.ErrorScale(Errors(near), Errors(random), Errors(close)),
        };
    }

    /// <summary>As high as leaves most nearest neighbours beyond it, where it has no say in their ranking.</summary>
    private static float FitSeparation(Trial[] near) =>
        Math.Clamp(near.Select(trial => trial.Share).Order().ElementAt(near.Length / 4), LeastSeparation, 1);

    /// <summary>Least squares, with errors in the units of <see cref="Validation.Error"/>.</summary>
    private static float FitOutsideWeight(Trial[] trials)
    {
        double product = 0, squares = 1e-20;
        foreach ((float cosine, float inside, float outside, _) in trials)
        {
            double weight = 1 / Math.Max(1 - cosine, 1e-4);
            product += weight * outside * (inside - cosine);
            squares += weight * outside * outside;
        }

        return (float)Math.Clamp(product / squares, LeastOutsideWeight, 1);
    }

    /// <summary>Orthonormal directions and their variances, falling.</summary>
    private (float[] Basis, float[] Variances) Principal(VectorBatch residuals, int count, ulong key)
    {
        int dimension = residuals.Dimension;
        float[] start =
            [.. Enumerable.Range(0, count * dimension).Select(i => (float)Mix.ToUnit(Mix.At(key, (ulong)i)) - 0.5f)];
        GramSchmidt.Orthonormalize(start, dimension, work.Token);
        (float[] basis, float[] variances) = PrincipalSubspace.Find(residuals, start, work);
        int[] order = [.. Enumerable.Range(0, count).OrderByDescending(i => variances[i])];
        return (VectorBatch.Dense(basis, dimension).Pick(order).Buffer.ToArray(),
            Array.ConvertAll(order, i => variances[i]));
    }

    /// <summary>
    /// A random rotation evens out the variance within each run, and makes its directions close to normal.
    /// </summary>
    private float[] MixWithinRuns(float[] basis, LevelRun[] runs, ulong key)
    {
        int dimension = centroids.Rows.Dimension;
        List<float> directions = [];
        foreach (LevelRun run in runs)
        {
            float[] own = basis[directions.Count..(directions.Count + (run.Count * dimension))];
            float[] mixed = Trainer.Rotate(own, dimension, run.Count, Mix.Scramble(key + (ulong)run.Bits), work);
            GramSchmidt.Orthonormalize(mixed, dimension, work.Token);
            directions.AddRange(mixed);
        }

        return [.. directions];
    }

    private Trial[] Try(TrainedModel model, byte[] codes, Validation.Queries queries)
    {
        int k = model.Projector.Count, bytes = model.Levels!.ByteCount;
        float[] y = model.Projector.ProjectAll(queries.Rows, k, work), residual = new float[k];
        var insideOnly = new LevelCode(model.Levels.Runs, outsideWeight: 0, separation: 1);
        var trials = new Trial[queries.Rows.Count];
        for (int query = 0; query < trials.Length; query++)
        {
            ReadOnlySpan<byte> code = codes.AsSpan(Validation.HeldRowOf(query) * bytes, bytes);
            int centroid = LevelCode.Centroid(code);
            float dot = PortableMath.Dot(queries.Rows.Values(query), centroids.Rows.Values(centroid));
            ResidualLengths lengths = model.Residual(y.AsSpan(query * k, k), centroid, dot, residual);
            float inside = insideOnly.Cosine(residual, lengths, code);
            float share = (2 - (2 * inside)) / (lengths.Inside + (LevelCode.Scale(code) * LevelCode.Scale(code)));
            trials[query] = new(
                queries.Cosines[query], inside, inside - model.Levels.Cosine(residual, lengths, code), share);
        }

        return trials;
    }

    /// <param name="Inside">The estimate from the coded directions alone.</param>
    /// <param name="Outside">What the outside parts take from that at full weight.</param>
    /// <param name="Share">The squared distance in the coded directions, over the squared lengths there.</param>
    private readonly record struct Trial(float Cosine, float Inside, float Outside, float Share);
}
