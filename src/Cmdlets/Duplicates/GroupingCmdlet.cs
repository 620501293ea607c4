using System.Management.Automation;
using SignFull.Core.Features;
using SignFull.Core.Matching;

namespace SignFull.Cmdlets;

/// <summary>A cmdlet that groups near-duplicates, in memory or in partitions, with the options that both ways share.</summary>
public abstract class GroupingCmdlet : MatchingCmdlet
{
    private protected GroupingCmdlet()
    {
    }

    [Parameter]
    [ValidateSet(nameof(MatchMethod.Fields), nameof(MatchMethod.Cosine))]
    public string? MatchBy { get; set; }

    [Parameter]
    public double Threshold { get; set; }

    [Parameter]
    [ValidateSet(nameof(KeepRule.Typical), nameof(KeepRule.First), nameof(KeepRule.Last), nameof(KeepRule.MostComplete))]
    public string? Keep { get; set; }

    [Parameter]
    public SwitchParameter Standardize { get; set; }

    [Parameter]
    public double Recall { get; set; } = DedupOptions.DefaultRecall;

    [Parameter]
    [MatrixArgument]
    [ValidateNotNull]
    public ProjectionMatrix? Matrix { get; set; }

    private protected double? GivenThreshold => IsBound(nameof(Threshold)) ? Check.Cosine(nameof(Threshold), Threshold) : null;

    /// <summary>Null if the parameters leave it to the rows, or to a store.</summary>
    private protected MatchMethod? Asked => AskedMethod(MatchBy, nameof(Threshold), nameof(Matrix), nameof(Standardize));

    private protected KeepRule KeepRuleFor(MatchMethod method) =>
        Keep is not null ? Enum.Parse<KeepRule>(Keep, ignoreCase: true) : method.DefaultKeep();

    /// <summary>-Weight and -Standardize, once it is sure that they and -Seed agree with any -Matrix.</summary>
    private protected FitOptions ParseFit()
    {
        FitOptions fit = FitArguments.Parse(Weight, Standardize);
        FitArguments.CheckAgainst(Matrix?.Core, fit, IsBound(nameof(Seed)) ? Seed : null);
        return fit;
    }
}
