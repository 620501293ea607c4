using System.Collections;
using System.Management.Automation;
using SignFull.Core.Features;
using SignFull.Core.Matching;
using SignFull.Core.Matching.Decisions;
using CoreMatrix = SignFull.Core.Projections.Matrix;

namespace SignFull.Cmdlets;

/// <summary>A cmdlet that groups near-duplicates, in memory or in partitions, with the options that both ways share.</summary>
public abstract class GroupingCmdlet : RowCmdlet
{
    private protected GroupingCmdlet()
    {
    }

    [Parameter]
    public double Threshold { get; set; }

    [Parameter]
    [ValidateSet(nameof(KeepRule.Typical), nameof(KeepRule.First), nameof(KeepRule.Last))]
    public string Keep { get; set; } = nameof(KeepRule.Typical);

    [Parameter]
    public IDictionary? Weight { get; set; }

    [Parameter]
    public SwitchParameter Standardize { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string[] GroupBy { get; set; } = [];

    [Parameter]
    [SupportsWildcards]
    [ValidateNotNullOrEmpty]
    public string[]? Exception { get; set; }

    [Parameter]
    public double Recall { get; set; } = DedupOptions.DefaultRecall;

    [Parameter]
    [MatrixArgument]
    [ValidateNotNull]
    public ProjectionMatrix? Matrix { get; set; }

    [Parameter]
    public long Seed { get; set; } = CoreMatrix.DefaultSeed;

    private protected double? GivenThreshold => IsBound(nameof(Threshold)) ? Check.Cosine(nameof(Threshold), Threshold) : null;

    private protected KeepRule Keeping => Enum.Parse<KeepRule>(Keep, ignoreCase: true);

    /// <summary>-Weight and -Standardize, once it is sure that they and -Seed agree with any -Matrix.</summary>
    private protected FitOptions ParseFit()
    {
        FitOptions fit = FitArguments.Parse(Weight, Standardize);
        FitArguments.CheckAgainst(Matrix?.Core, fit, IsBound(nameof(Seed)) ? Seed : null);
        return fit;
    }

    private protected PairExceptions? ReadExceptions() => Exception is null ? null : DecisionFile.Read(ResolveInputFiles(Exception), Work);
}
