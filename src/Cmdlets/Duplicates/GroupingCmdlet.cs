using System.Collections;
using System.Management.Automation;
using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Matching;
using SignFull.Core.Matching.Grouping;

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
    [ValidateSet(
        nameof(KeepRule.Typical), nameof(KeepRule.First), nameof(KeepRule.Last), nameof(KeepRule.MostComplete))]
    public string? Keep { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? KeepBy { get; set; }

    [Parameter]
    public SwitchParameter KeepLeast { get; set; }

    [Parameter]
    [ValidateNotNull]
    public IDictionary? MergeRule { get; set; }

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
    private protected MatchMethod? Asked =>
        AskedMethod(MatchBy, nameof(Threshold), nameof(Matrix), nameof(Standardize));

    private protected KeepRule KeepRuleFor(MatchMethod method) =>
        Keep is not null ? Enum.Parse<KeepRule>(Keep, ignoreCase: true) : method.DefaultKeep();

    /// <summary>Adds -KeepBy and -MergeRule, once it is sure that they have a use.</summary>
    private protected DedupOptions WithKeeping(DedupOptions options, bool merges)
    {
        if (KeepLeast && KeepBy is null)
        {
            throw new SignFullException(ErrorId.MissingParameter, Fault.Argument,
                "-KeepLeast turns -KeepBy round. Name a column with -KeepBy.");
        }

        if (MergeRule is not null && !merges)
        {
            throw Conflict("-MergeRule is for merged records. Add -Return Merged, or leave it out.");
        }

        var rules = new Dictionary<string, MergeRule>(StringComparer.OrdinalIgnoreCase);
        foreach (DictionaryEntry entry in MergeRule ?? new Hashtable())
        {
            string[] names = Enum.GetNames<MergeRule>();
            string name = Array.Find(names, name => name.Equals($"{entry.Value}", StringComparison.OrdinalIgnoreCase))
                ?? throw new SignFullException(ErrorId.ValueOutOfRange, Fault.Argument,
                    $"-MergeRule gives '{entry.Key}' the rule '{entry.Value}'. Use one of {string.Join(", ", names)}.");
            rules[$"{entry.Key}".Trim()] = Enum.Parse<MergeRule>(name);
        }

        return options with { KeepBy = KeepBy, KeepsLeast = KeepLeast, MergeRules = rules, Culture = Culture };
    }

    /// <summary>-Weight and -Standardize, once it is sure that they and -Seed agree with any -Matrix.</summary>
    private protected FitOptions ParseFit()
    {
        FitOptions fit = FitArguments.Parse(Weight, Standardize);
        FitArguments.CheckAgainst(Matrix?.Core, fit, IsBound(nameof(Seed)) ? Seed : null);
        return fit;
    }
}
