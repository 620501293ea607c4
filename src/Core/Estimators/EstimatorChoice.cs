using SignFull.Core.Codings;
using SignFull.Core.Common;
using static SignFull.Core.Estimators.EstimatorKind;

namespace SignFull.Core.Estimators;

internal enum EstimatorKind
{
    Auto,
    Collision,
    Linear,
    Normalized,
    Mismatch,
    MismatchNormalized,
    Combined,
    Mle,
}

/// <summary>A coding, a kind of query and an estimator that go together. This is the one list of what exists.</summary>
internal sealed class EstimatorChoice
{
    private EstimatorChoice(Coding stored, Coding? query, EstimatorKind kind, bool biased) => (Stored, Query, Kind, Biased) = (stored, query, kind, biased);

    public Coding Stored { get; }

    /// <summary>Null for a query at full precision, be it a row or a Full sketch.</summary>
    public Coding? Query { get; }

    /// <summary>Never <see cref="Auto"/>.</summary>
    public EstimatorKind Kind { get; }

    /// <summary>Linear or Normalized as the asymmetric paper prints them, without dividing by xi.</summary>
    public bool Biased { get; }

    /// <summary>Whether only the count of differing signs is used; between two sign codes that is also the likeliest value.</summary>
    public bool IsSignSign => Stored.IsSign && (Kind == Collision || (Kind == Mle && Query is { IsSign: true }));

    /// <summary>sqrt(xi1 xi2): roughly the share of the cosine that survives coding both sides.</summary>
    public double Shrinkage => Math.Sqrt((Stored.Kind == CodingKind.Full ? 1 : Stored.Cells.Energy) * (Query?.Cells.Energy ?? 1));

    /// <summary>What Linear and Normalized multiply by, given levels of variance 1.</summary>
    public double Gain => !Biased ? 1 / Shrinkage : Kind == Linear ? Shrinkage : 1;

    public static EstimatorChoice Of(Coding stored, Coding? query, EstimatorKind kind, bool biased = false)
    {
        query = query == Coding.Full ? null : query;
        EstimatorKind[] available = Available(stored, query, biased);
        EstimatorKind chosen = kind != Auto ? kind
            : stored.IsSign && query is null ? MismatchNormalized
            : (stored.IsSign && query is { IsSign: true }) || stored.Kind == CodingKind.UniformOffset ? Collision
            : Mle;
        return Array.IndexOf(available, chosen) >= 0
            ? new(stored, query, chosen, biased)
            : throw Unsupported($"There is no {(biased ? "-Biased " : "")}{chosen} estimator for {stored} against {Describe(query)}. Choose -Estimator {string.Join(", ", available)}.");
    }

    /// <summary>Never empty: where nothing applies it throws, saying what would.</summary>
    public static EstimatorKind[] Available(Coding stored, Coding? query, bool biased = false)
    {
        if (query is not null && query != stored && !(stored.IsLloydMax && query.IsLloydMax))
        {
            string allowed = stored.IsLloydMax ? "rows, or Full, Sign or LloydMax sketches" : "rows, Full sketches, or sketches of the same coding and bin width";
            throw Unsupported($"No estimator compares {stored} with {Describe(query)}. Its queries can be {allowed}.");
        }

        bool isLloydMax = stored.Kind == CodingKind.LloydMax || query?.Kind == CodingKind.LloydMax;
        if (biased)
        {
            return isLloydMax ? [Linear, Normalized] : throw Unsupported($"{stored} has no -Biased estimator. Only Linear and Normalized with -Coding LloydMax have one.");
        }

        return (stored, query) switch
        {
            ({ IsSign: true }, null) => [Collision, Linear, Normalized, Mismatch, MismatchNormalized, Combined, Mle],
            ({ IsSign: true }, { IsSign: true }) => isLloydMax ? [Collision, Linear, Normalized, Mle] : [Collision, Mle],
            ({ IsLloydMax: true } or { Kind: CodingKind.Full }, _) => [Linear, Normalized, Mle],
            ({ Kind: CodingKind.UniformOffset }, _) => [Collision],
            _ => [Collision, Mle],
        };
    }

    private static string Describe(Coding? query) => query is null ? "a full-precision query" : $"a query sketched with {query}";

    private static SignFullException Unsupported(string message) => new(ErrorId.UnsupportedEstimator, Fault.Argument, message);
}
