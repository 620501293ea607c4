using System.Management.Automation;
using SignFull.Core.Estimators;
using SignFull.Core.Projections;

namespace SignFull.Cmdlets;

[Cmdlet(VerbsCommon.Get, "SketchPlan")]
[OutputType(typeof(SketchPlan))]
public sealed class GetSketchPlanCommand : SignFullCmdlet
{
    private const double MinMargin = 1e-6;

    [Parameter(Mandatory = true, Position = 0)]
    public double Similarity { get; set; }

    [Parameter(Position = 1)]
    public double Margin { get; set; } = 0.02;

    [Parameter]
    public double Confidence { get; set; } = MatchBuilder.DefaultConfidence;

    [Parameter]
    [ValidateRange(1, long.MaxValue)]
    public long RowCount { get; set; } = 1_000_000;

    [Parameter]
    [ValidateSet("Sign", "Full", "LloydMax", "Uniform", "UniformOffset", "TwoBit")]
    public string[]? Coding { get; set; }

    private protected override void End()
    {
        if (Margin is not (>= MinMargin and <= 1))
        {
            throw Check.OutOfRange(nameof(Margin), Margin, "a distance between cosines, from 0.000001 to 1");
        }

        var planner = new Planner(Check.Cosine(nameof(Similarity), Similarity), Margin, Check.Probability(nameof(Confidence), Confidence));
        List<Plan> plans = planner.Plans(Work).FindAll(plan => Coding?.Contains(plan.Choice.Stored.Kind.ToString(), StringComparer.OrdinalIgnoreCase) ?? true);
        if (plans.Exists(plan => plan.ProjectionCount > Matrix.MaxProjectionCount))
        {
            Work.Warn(FormattableString.Invariant($"A matrix has at most {Matrix.MaxProjectionCount:N0} projections, so plans that need more cannot be built. A wider -Margin needs fewer."));
        }

        foreach (Plan plan in plans)
        {
            WriteObject(new SketchPlan(plan, planner.SignSign) { Similarity = Similarity, Margin = Margin, Confidence = Confidence, RowCount = RowCount });
        }
    }
}
