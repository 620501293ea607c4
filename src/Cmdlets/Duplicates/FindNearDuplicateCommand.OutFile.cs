using System.Management.Automation;
using SignFull.Core.Matching.Grouping;
using SignFull.Core.Output;

namespace SignFull.Cmdlets;

// The part of Find-NearDuplicate that chooses between the pipeline and a file.
public sealed partial class FindNearDuplicateCommand : IOutFileParameters
{
    private OutputRequest? _outFile;
    private IDuplicateOutput? _output;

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

    private void BeginOutput()
    {
        if (OutFile is not null && !IsBound(nameof(Return)))
        {
            Return = nameof(ReturnKind.Unique);
        }

        bool mayReplaceInput = Returning is ReturnKind.Unique or ReturnKind.Merged or ReturnKind.All;
        _outFile = BeginOutFile(this, mayReplaceInput);
    }

    private DuplicateWriter WriterFor(DuplicateRun run)
    {
        _output = OpenFile(run.StandingColumns)
            ?? (IDuplicateOutput)new DuplicateObjects(_rows, run, WriteObject, Work);
        return new(_rows, run, _output, Work);
    }

    /// <summary>
    /// An input with no rows gives a file with none, so that last night's is not taken for tonight's.
    /// </summary>
    private void EndOutput()
    {
        _output ??= OpenFile(Groups.Columns);
        _output?.Finish();
    }

    private DuplicateFile? OpenFile(string[] standing) =>
        _outFile is null ? null : new(_outFile, Returning, standing, FilesRead, _rows, Work);
}
