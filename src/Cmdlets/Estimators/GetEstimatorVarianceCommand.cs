using System.Management.Automation;
using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Estimators;
using SignFull.Core.Estimators.Theory;
using SignFull.Core.Projections;
using static System.FormattableString;

namespace SignFull.Cmdlets;

[Cmdlet(VerbsCommon.Get, "EstimatorVariance")]
[OutputType(typeof(EstimatorVariance))]
public sealed class GetEstimatorVarianceCommand : SignFullCmdlet
{
    private EstimatorChoice[] _choices = [];

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true)]
    public double[] Similarity { get; set; } = [];

    [Parameter(Position = 1, ValueFromPipelineByPropertyName = true)]
    [ValidateRange(1, int.MaxValue)]
    public int ProjectionCount { get; set; } = Matrix.DefaultProjectionCount;

    [Parameter]
    [ValidateSet("Auto", "Collision", "SignSign", "Linear", "Normalized", "Mismatch", "MismatchNormalized", "Combined", "Mle")]
    public string[]? Estimator { get; set; }

    [Parameter]
    [ValidateSet("Sign", "Full", "LloydMax", "Uniform", "UniformOffset", "TwoBit")]
    public string? Coding { get; set; }

    [Parameter]
    public int? Bits { get; set; }

    [Parameter]
    public int? QueryBits { get; set; }

    [Parameter]
    public double? BinWidth { get; set; }

    [Parameter]
    public SwitchParameter Biased { get; set; }

    [Parameter]
    public double? CompareTo { get; set; }

    [Parameter]
    [ValidateRange(-1.0, 1.0)]
    public double Correlation { get; set; }

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int? Simulate { get; set; }

    [Parameter]
    public long Seed { get; set; } = Matrix.DefaultSeed;

    [Parameter]
    public double Confidence { get; set; } = MatchBuilder.DefaultConfidence;

    private protected override void Begin()
    {
        Check.Cosine(nameof(CompareTo), CompareTo ?? 0);
        Check.Probability(nameof(Confidence), Confidence);
        Requires(nameof(Correlation), nameof(CompareTo));
        Requires(nameof(Confidence), nameof(Simulate));

        Coding stored = Choices.Coding(Coding, Bits, BinWidth);
        Coding? query = QueryCoding(stored);
        EstimatorKind[] kinds = Estimator is null ? EstimatorChoice.Available(stored, query, Biased) : Array.ConvertAll(Estimator, Choices.Estimator);
        _choices = Array.ConvertAll(kinds, kind => EstimatorChoice.Of(stored, query, kind, Biased));
    }

    private protected override void Process()
    {
        if (Simulate is not null)
        {
            Matrix.CheckProjectionCount(MatrixKind.Gaussian, ProjectionCount);
        }

        Array.ForEach(Similarity, rho => Check.Cosine(nameof(Similarity), rho));
        foreach (double rho in Similarity)
        {
            foreach (EstimatorChoice choice in _choices)
            {
                WriteObject(View(Describe(choice, rho)));
            }
        }
    }

    private EstimatorVariance Describe(EstimatorChoice choice, double rho)
    {
        var model = ErrorModel.For(choice);
        return new(choice, model, rho, ProjectionCount)
        {
            CompareTo = CompareTo,
            MisorderProbability = CompareTo is { } other ? Ranking.MisorderProbability(model, rho, other, Correlation, ProjectionCount) : null,
            AssumedCorrelation = CompareTo is null ? null : Correlation,
            TrialCount = Simulate,
            Simulated = Simulate is { } trials ? new Simulation(choice, ProjectionCount, Seed).Run(rho, trials, Confidence, Work) : null,
        };
    }

    // An extra type name picks the table that shows what was asked for.
    private PSObject View(EstimatorVariance row)
    {
        var item = new PSObject(row);
        if (CompareTo is not null || Simulate is not null)
        {
            item.TypeNames.Insert(0, $"{item.TypeNames[0]}#{(CompareTo is null ? "" : "Compared")}{(Simulate is null ? "" : "Simulated")}");
        }

        return item;
    }

    private Coding? QueryCoding(Coding stored) =>
        QueryBits is null || QueryBits == Core.Codings.Coding.Full.Bits ? null
        : QueryBits == stored.Bits ? stored
        : stored.IsLloydMax ? Core.Codings.Coding.Create(CodingKind.LloydMax, QueryBits)
        : throw new SignFullException(ErrorId.UnsupportedEstimator, Fault.Argument,
            Invariant($"Only Sign and LloydMax can be compared across widths. With {stored}, leave out -QueryBits for a row, or give -QueryBits {stored.Bits} for a sketch."));

    private void Requires(string parameter, string other)
    {
        if (IsBound(parameter) && !IsBound(other))
        {
            throw new SignFullException(ErrorId.MissingParameter, Fault.Argument, $"-{parameter} applies only to -{other}. Give that too, or leave it out.");
        }
    }
}
