using System.Collections;
using System.Management.Automation;
using SignFull.Core.Common;
using SignFull.Core.Matching;
using SignFull.Core.Matching.Columns;
using SignFull.Core.Matching.Decisions;
using SignFull.Core.Records;
using CoreMatrix = SignFull.Core.Projections.Matrix;

namespace SignFull.Cmdlets;

/// <summary>A cmdlet that matches rows, with the options that mean the same in all of them.</summary>
public abstract class MatchingCmdlet : RowCmdlet
{
    private protected MatchingCmdlet()
    {
    }

    [Parameter]
    public double MinimumProbability { get; set; } = FieldJudge.DefaultProbability;

    [Parameter]
    [ModelArgument]
    [ValidateNotNull]
    public MatchModel? Model { get; set; }

    [Parameter]
    [SupportsWildcards]
    [ValidateNotNullOrEmpty]
    public string[]? Decision { get; set; }

    [Parameter]
    [SupportsWildcards]
    [ValidateNotNullOrEmpty]
    public string[]? Exception { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[] BlankValue { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string[] MatchOn { get; set; } = [];

    [Parameter]
    public IDictionary? Weight { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string[] GroupBy { get; set; } = [];

    [Parameter]
    public long Seed { get; set; } = CoreMatrix.DefaultSeed;

    private protected override IEnumerable<string> SingledOut => [.. KeysOf(Weight), .. MatchOn];

    private protected FieldOptions FieldOptions => new()
    {
        Named = Property ?? [],
        BlankValues = BlankValue,
        MatchOn = MatchOn,
        Weights = FitArguments.Parse(Weight, standardize: false).Weights,
    };

    private protected static SignFullException Conflict(string message) =>
        new(ErrorId.ConflictingParameters, Fault.Argument, message);

    /// <summary>Reads the model and the decisions, and refuses what contradicts the model.</summary>
    private protected DedupOptions MatchOptions()
    {
        if (Model is not null && FirstBound(nameof(BlankValue), nameof(MatchOn), nameof(Weight)) is { } setting)
        {
            throw Conflict($"-{setting} is fixed by the model. Leave it out, or give it to New-MatchModel.");
        }

        return new()
        {
            MinimumProbability = Check.Probability(nameof(MinimumProbability), MinimumProbability),
            Model = Model?.Core,
            Fields = FieldOptions,
            Seed = Seed,
            GroupBy = GroupBy,
            Decisions = ReadDecisions(),
            Exceptions = ReadExceptions(),
        };
    }

    private protected virtual List<Decision> ReadDecisions() =>
        Decision is null ? [] : DecisionFile.Read(ResolveInputFiles(Decision), Work);

    private protected PairExceptions? ReadExceptions() =>
        Exception is null ? null : DecisionFile.ReadExceptions(ResolveInputFiles(Exception), Work);

    /// <summary>The method that the parameters ask for or imply, or null if they leave it to the rows.</summary>
    /// <param name="cosineParameters">Those of the cmdlet that only matching by cosine has a use for.</param>
    private protected MatchMethod? AskedMethod(string? matchBy, params string[] cosineParameters)
    {
        MatchMethod? named = matchBy is null ? null : Enum.Parse<MatchMethod>(matchBy, ignoreCase: true);
        string? forCosine = named == MatchMethod.Cosine ? "MatchBy Cosine" : FirstBound(cosineParameters);
        string? forFields = named == MatchMethod.Fields
            ? "MatchBy Fields"
            : FirstBound(nameof(MinimumProbability), nameof(Model), nameof(MatchOn));
        return (forCosine, forFields) switch
        {
            (null, null) => null,
            (_, null) => MatchMethod.Cosine,
            (null, _) => MatchMethod.Fields,
            _ => throw Conflict(
                $"-{forCosine} is for matching by cosine, and -{forFields} for matching by fields. "
                + "Leave one of them out."),
        };
    }

    internal static MatchMethod MethodFor(RowKind kind, MatchMethod? asked) => MatchMethods.For(kind, asked);

    /// <summary>Shows some lines to a person who has typed the command, and to anybody else under -Verbose.</summary>
    /// <returns>Whether they were shown without asking.</returns>
    private protected bool Tell(string summary)
    {
        bool isAtPrompt = string.IsNullOrEmpty(MyInvocation.ScriptName) && !Console.IsOutputRedirected;
        if (isAtPrompt)
        {
            WriteInformation(new HostInformationMessage { Message = summary }, ["PSHOST", "SignFull"]);
        }
        else
        {
            WriteVerbose(summary);
        }

        return isAtPrompt;
    }

    private protected string? FirstBound(params string[] parameters) => Array.Find(parameters, IsBound);
}
