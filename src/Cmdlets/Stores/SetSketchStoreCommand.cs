using System.Collections;
using System.Management.Automation;
using SignFull.Core.Common;
using SignFull.Core.Matching;
using SignFull.Core.Matching.Decisions;
using SignFull.Core.Records;
using SignFull.Core.Storage;
using SignFull.Core.Storage.Files;
using SignFull.Core.Storage.Matching;

namespace SignFull.Cmdlets;

[Cmdlet(VerbsCommon.Set, "SketchStore", SupportsShouldProcess = true)]
[OutputType(typeof(void))]
public sealed class SetSketchStoreCommand : SignFullCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    [Alias("Path")]
    public string Store { get; set; } = null!;

    [Parameter]
    public double MinimumProbability { get; set; }

    [Parameter]
    public double Threshold { get; set; }

    [Parameter]
    [ValidateSet(nameof(MatchMethod.Cosine))]
    public string? MatchBy { get; set; }

    [Parameter]
    [SupportsWildcards]
    [ValidateNotNullOrEmpty]
    public string[]? Decision { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public IDictionary? Rename { get; set; }

    [Parameter]
    [ValidateRange(0, int.MaxValue)]
    public int TimeoutSeconds { get; set; } = StoreArguments.DefaultTimeoutSeconds;

    private protected override void Begin()
    {
        string[] settings =
            [nameof(MinimumProbability), nameof(Threshold), nameof(MatchBy), nameof(Decision), nameof(Rename)];
        if (!Array.Exists(settings, IsBound))
        {
            throw new SignFullException(ErrorId.MissingParameter, Fault.Argument,
                "Say what to change: give -MinimumProbability, -Threshold, -MatchBy, -Decision or -Rename.");
        }
    }

    private protected override void Process()
    {
        string path = ResolveFile(Store);
        double? threshold = IsBound(nameof(Threshold)) ? Check.Cosine(nameof(Threshold), Threshold) : null;
        double? probability = IsBound(nameof(MinimumProbability))
            ? Check.Probability(nameof(MinimumProbability), MinimumProbability)
            : null;
        List<string> files = InputPaths.Resolve(SessionState, Decision ?? [], literal: false, ResolveFile);
        List<Decision> decisions = DecisionFile.Read(files, Work);
        if (!ShouldProcess(path, "Change settings"))
        {
            return;
        }

        using var transaction = new StoreTransaction(path, TimeSpan.FromSeconds(TimeoutSeconds), Work);
        SketchStore store = transaction.BeginOnExisting();
        foreach (DictionaryEntry rename in Rename ?? new Hashtable())
        {
            string name = InvariantText.Of(rename.Key);
            store.Settings = store.Settings.Renaming(name, InvariantText.Of(ShellValues.Plain(rename.Value)));
        }

        bool staysByFields = store.Settings.IsByFields && MatchBy is null;
        if ((staysByFields ? threshold : probability) is not null)
        {
            string remedy = staysByFields
                ? "fields, so -Threshold would decide nothing. Give -MinimumProbability, "
                    + "or add -MatchBy Cosine to give up matching by fields for good."
                : "cosine, so -MinimumProbability would decide nothing. Give -Threshold.";
            throw new SignFullException(ErrorId.StoreMismatch, Fault.Argument,
                $"The store '{path}' matches by {remedy}")
            { Target = path };
        }

        StoreCut.Set(store, threshold, probability, dropsModel: MatchBy is not null, Work);
        RecordAnswers.Decide(store, decisions, Work);
        transaction.Commit(store);
    }
}
