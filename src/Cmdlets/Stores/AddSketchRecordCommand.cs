using System.Management.Automation;
using SignFull.Core.Common;
using SignFull.Core.Matching;
using SignFull.Core.Records;
using SignFull.Core.Storage;

namespace SignFull.Cmdlets;

[Cmdlet(VerbsCommon.Add, "SketchRecord", SupportsShouldProcess = true)]
[OutputType(typeof(void))]
public sealed class AddSketchRecordCommand : RowCmdlet
{
    private RowTable _waiting = new();
    private StoreRun _run = null!;
    private Arrivals? _arrivals;

    [Parameter(Mandatory = true)]
    public string Store { get; set; } = null!;

    [Parameter]
    [MatrixArgument]
    [ValidateNotNull]
    public ProjectionMatrix? Matrix { get; set; }

    [Parameter]
    [ValidateSet(nameof(MatchMethod.Fields), nameof(MatchMethod.Cosine))]
    public string? MatchBy { get; set; }

    [Parameter]
    [ModelArgument]
    [ValidateNotNull]
    public MatchModel? Model { get; set; }

    [Parameter]
    [SupportsWildcards]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string[] KeepProperty { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string[]? GroupBy { get; set; }

    [Parameter]
    [ValidateSet("Sign", "Full", "LloydMax", "Uniform", "UniformOffset", "TwoBit")]
    public string? Coding { get; set; }

    [Parameter]
    public int? Bits { get; set; }

    [Parameter]
    public double? BinWidth { get; set; }

    [Parameter]
    public SwitchParameter ReplaceRecord { get; set; }

    [Parameter]
    [ValidateRange(0, int.MaxValue)]
    public int TimeoutSeconds { get; set; } = StoreArguments.DefaultTimeoutSeconds;

    private protected override void BeginRows()
    {
        bool? isByFields = MatchBy?.Equals(nameof(MatchMethod.Fields), StringComparison.OrdinalIgnoreCase)
            ?? (Model is null ? null : true);
        if (isByFields == true ? Matrix is not null : Model is not null)
        {
            throw new SignFullException(ErrorId.ConflictingParameters, Fault.Argument,
                "-Matrix and -MatchBy Cosine are for matching by cosine, "
                + "and -Model and -MatchBy Fields for matching by fields. Give those of one kind.");
        }

        var request = new StoreRequest
        {
            Matrix = Matrix?.Core,
            Model = Model?.Core,
            IsByFields = isByFields,
            Fields = new() { Named = Property ?? [] },
            Coding = Coding is null && Bits is null && BinWidth is null ? null : Choices.Coding(Coding, Bits, BinWidth),
            As = RowOptions.As,
            Dimension = RowOptions.Dimension,
            GroupBy = GroupBy,
        };
        _run = new StoreRun(ResolveFile(Store), request, Work);
        StoreAccess access = ShouldProcess(_run.Path, "Record rows") ? StoreAccess.Write : StoreAccess.Rehearse;
        _run.Open(access, TimeSpan.FromSeconds(TimeoutSeconds));
    }

    private protected override ReadOptions Configure(ReadOptions options) => _run.Configure(options);

    private protected override bool TakeObject(PSObject item) => SketchReader.IsSketch(item)
        ? throw new SignFullException(ErrorId.ConflictingParameters, Fault.Argument,
            "Add-SketchRecord takes rows and sketches them itself. Leave out ConvertTo-SignSketch, "
            + "and give its -Matrix here.")
        : false;

    private protected override void OnRows(RowBatch batch)
    {
        _run.Admit(batch, first => StoreArguments.KeptColumns(first, KeepProperty));
        _waiting.Add(batch);
        if (!_run.NeedsAllRows && _waiting.Batches.Count >= 4 * Work.Threads)
        {
            Sketch();
        }
    }

    private protected override void EndRows()
    {
        if (_waiting.Count > 0)
        {
            Sketch();
        }

        if (_arrivals is not null)
        {
            new GroupRepair(_run.Prepare(_waiting, new()), Work).Mend(_arrivals.Apply(ReplaceRecord).Changed);
        }

        _run.Commit();
    }

    private protected override void Release() => _run?.Dispose();

    private void Sketch()
    {
        (SketchStore store, IReadOnlyList<RowBatch> batches) = (_run.Prepare(_waiting, new()), _waiting.Batches);
        (_arrivals ??= new Arrivals(store, Work))
            .Add(batches, batch => store.Settings.Matrix.Features.Apply(batches[batch]));
        _waiting = new();
    }
}
