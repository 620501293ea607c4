using System.Globalization;
using MathNet.Numerics.Distributions;
using SignFull.Core.Codings;
using SignFull.Core.Estimators;

namespace SignFull.Core.Tests.Estimators;

/// <summary>Names combinations in short text, such as "LloydMax:2 LloydMax:4", since a test's arguments cannot be internal types.</summary>
public static class Combinations
{
    private static readonly string[] _pairs =
    [
        "Sign", "Sign Sign", "Full", "LloydMax:2", "LloydMax:5", "LloydMax:1 LloydMax:2", "LloydMax:2 LloydMax:2", "LloydMax:4 LloydMax:2",
        "Uniform:2", "Uniform:2 Uniform:2", "TwoBit:0.75", "TwoBit:0.75 TwoBit:0.75", "UniformOffset:2",
    ];

    /// <summary>Each kind of stored coding against each kind of query.</summary>
    public static TheoryData<string> Pairs => [.. _pairs];

    internal static EstimatorChoice Choice(string pair, string kind, bool biased = false) =>
        EstimatorChoice.Of(Stored(pair), Query(pair), Enum.Parse<EstimatorKind>(kind), biased);

    /// <summary>Every estimator of a pair of codings, the biased ones too.</summary>
    internal static IEnumerable<EstimatorChoice> Choices(string pair) =>
        from biased in (bool[])(Stored(pair).Kind == CodingKind.LloydMax ? [false, true] : [false])
        from kind in EstimatorChoice.Available(Stored(pair), Query(pair), biased)
        select EstimatorChoice.Of(Stored(pair), Query(pair), kind, biased);

    internal static (float[] X, float[] Y) Draw(Random random, int count, double rho)
    {
        float[] y = [.. Enumerable.Range(0, count).Select(_ => (float)Normal.Sample(random, 0, 1))];
        return ([.. y.Select(value => (float)Normal.Sample(random, rho * value, Math.Sqrt(1 - (rho * rho))))], y);
    }

    private static Coding Stored(string pair) => Parse(pair.Split(' ')[0]);

    private static Coding? Query(string pair) => pair.Split(' ') is [_, string query] ? Parse(query) : null;

    private static Coding Parse(string text) => text.Split(':') switch
    {
        ["LloydMax", string bits] => Coding.Create(CodingKind.LloydMax, int.Parse(bits, CultureInfo.InvariantCulture)),
        [string kind, string width] => Coding.Create(Enum.Parse<CodingKind>(kind), binWidth: double.Parse(width, CultureInfo.InvariantCulture)),
        _ => Coding.Create(Enum.Parse<CodingKind>(text)),
    };
}
