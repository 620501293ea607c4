using System.Numerics.Tensors;

namespace SignFull.Core.Matching.Decisions;

/// <summary>How unsure the weights of some lessons are: their covariance, which each answer narrows.</summary>
internal sealed class Belief
{
    private readonly double[][] _covariance;

    /// <param name="spreads">Each weight's standard deviation before any answer.</param>
    public Belief(double[] spreads)
    {
        _covariance = [.. spreads.Select(_ => new double[spreads.Length])];
        for (int term = 0; term < spreads.Length; term++)
        {
            _covariance[term][term] = spreads[term] * spreads[term];
        }
    }

    public static double Dot(ReadOnlySpan<(int Term, double Amount)> terms, double[] values)
    {
        double sum = 0;
        foreach ((int term, double amount) in terms)
        {
            sum += amount * values[term];
        }

        return sum;
    }

    /// <summary>The covariance of every weight with the sum of some terms.</summary>
    public double[] Times(ReadOnlySpan<(int Term, double Amount)> terms)
    {
        double[] product = new double[_covariance.Length];
        foreach ((int term, double amount) in terms)
        {
            Add(product, _covariance[term], amount);
        }

        return product;
    }

    /// <summary>Takes in one observation of a sum of terms, by the Sherman-Morrison formula.</summary>
    public void Observe(ReadOnlySpan<(int Term, double Amount)> terms, double precision)
    {
        double[] product = Times(terms);
        double gain = precision / (1 + (precision * Dot(terms, product)));
        for (int term = 0; term < product.Length; term++)
        {
            Add(_covariance[term], product, -gain * product[term]);
        }
    }

    // MultiplyAdd rounds twice on every processor.
    private static void Add(double[] sums, double[] values, double factor)
    {
        if (factor != 0)
        {
            TensorPrimitives.MultiplyAdd(values, factor, sums, sums);
        }
    }
}
