using System.Management.Automation;
using SignFull.Core.Common;
using SignFull.Core.Matching;
using SignFull.Core.Matching.Joining;
using SignFull.Core.Output;
using SignFull.Core.Records;

namespace SignFull.Cmdlets;

[Cmdlet(VerbsCommon.Join, "NearMatch", SupportsShouldProcess = true)]
[OutputType(RowType)]
public sealed class JoinNearMatchCommand : PairingCmdlet, IOutFileParameters
{
    private const string RowType = "SignFull.JoinedRow";

    private MatchMethod? _asked;
    private OutputRequest? _outFile;

    [Parameter]
    [ValidateSet(nameof(JoinKind.Inner), nameof(JoinKind.Left), nameof(JoinKind.Full), nameof(JoinKind.Unmatched))]
    public string Kind { get; set; } = nameof(JoinKind.Inner);

    [Parameter]
    public SwitchParameter OneToOne { get; set; }

    [Parameter]
    [ValidateRange(1, Joiner.MaxTop)]
    public int Top { get; set; } = 1;

    [Parameter]
    [ValidateSet(nameof(MatchMethod.Fields), nameof(MatchMethod.Cosine))]
    public string? MatchBy { get; set; }

    [Parameter]
    public double Threshold { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? OutFile { get; set; }

    [Parameter]
    [Alias("NoOverwrite")]
    public SwitchParameter NoClobber { get; set; }

    [Parameter]
    public SwitchParameter Force { get; set; }

    [Parameter]
    public SwitchParameter EscapeFormula { get; set; }

    private JoinKind Joining => Enum.Parse<JoinKind>(Kind, ignoreCase: true);

    private protected override RowKind? UsualKind => _asked == MatchMethod.Fields ? RowKind.Text : null;

    private protected override void BeginRows()
    {
        _asked = AskedMethod(MatchBy, nameof(Threshold));
        Check.Cosine(nameof(Threshold), Threshold);
        if (OneToOne && Top > 1)
        {
            throw Conflict(
                "-OneToOne gives each row one partner at most, and -Top asks for more. Leave one of them out.");
        }

        _outFile = BeginOutFile(this, mayReplaceInput: Joining is JoinKind.Left or JoinKind.Full);
        WarmUp.Start(_asked);
        base.BeginRows();
        if (ReferenceRows is null)
        {
            throw new SignFullException(ErrorId.MissingParameter, Fault.Argument,
                "There is nothing to join to. Name it with -ReferencePath or -Reference.");
        }
    }

    private protected override void EndRows()
    {
        var table = new JoinTable(Rows, ReferenceRows!, Joining, InputCells.Of(FilesRead, []).Names);
        (List<Pair> matches, DuplicateRun run) = Rows.Count > 0 && ReferenceRows!.Count > 0
            ? Match()
            : ([], DuplicateRun.OfEmptyJoin(Rows, ReferenceRows!));
        string summary = Summaries.OfJoin(Rows.Count, ReferenceRows!.Count, matches, run.Columns);
        run = (run with { Summary = summary }).Publish(MyInvocation);
        Tell(run.Summary);

        if (_outFile is not null)
        {
            TableFile.WriteAll(_outFile, table.Columns, table.Rows(matches, Work), FilesRead, Work);
            return;
        }

        var template = new ObjectTemplate([.. table.Columns], [RowType, .. ObjectTemplate.PlainType]);
        foreach (object?[] cells in table.Rows(matches, Work))
        {
            WriteObject(run.AttachToFirst(template.Create(Array.ConvertAll(cells, RowObjects.ToShell))));
        }
    }

    private (List<Pair> Matches, DuplicateRun Run) Match()
    {
        MatchInput input = LineUp();
        DedupOptions options = Options with { Top = Top, Threshold = IsBound(nameof(Threshold)) ? Threshold : null };
        FieldRun? fields = MethodFor(Rows.Layout!.Kind, _asked) == MatchMethod.Fields
            ? new(input, options, Work)
            : null;
        Joiner joiner = fields is not null ? new(fields, Work) : new(input, options, Work);
        if (options.Threshold is null && joiner.Threshold is { } chosen)
        {
            Work.Inform(DuplicateRun.ThresholdMessage(chosen, Rows.Layout.Kind));
        }

        List<Pair> matches = OneToOne ? joiner.OneToOne() : joiner.Best(Top);
        DuplicateRun run = DuplicateRun.OfJoin(input, fields, joiner, matches);
        return (matches, run with { GroupBy = GroupBy, Options = options });
    }
}
