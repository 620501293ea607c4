using System.Management.Automation;
using SignFull.Core.Common;
using SignFull.Core.Evaluation;
using SignFull.Core.Matching;
using SignFull.Core.Matching.Decisions;

namespace SignFull.Cmdlets;

[Cmdlet(VerbsCommunications.Read, "MatchDecision", SupportsShouldProcess = true)]
[OutputType(typeof(void))]
public sealed class ReadMatchDecisionCommand : PairingCmdlet
{
    private string _file = "";
    private DecisionWriter _writer = null!;

    // Null under -WhatIf.
    private Terminal? _terminal;

    [Parameter]
    [ValidateRange(1, QuestionPicker.PoolSize)]
    public int Count { get; set; } = 20;

    private protected override void BeginRows()
    {
        _file = ResolveFile(Decision?[^1] ?? throw new SignFullException(ErrorId.MissingParameter, Fault.Argument,
            "There is nowhere to save the answers. Name a CSV file with -Decision; it need not exist."));
        if (!File.Exists(_file) && Decision[^1].AsSpan().ContainsAny('*', '?'))
        {
            throw new SignFullException(ErrorId.MissingParameter, Fault.Argument,
                $"The last file of -Decision gets the answers, and '{Decision[^1]}' is a wildcard. Name one file after it.");
        }

        _writer = new(_file);
        _terminal = MayWrite(_file, noClobber: false, force: false) ? Terminal.Open(this, Work.Token) : null;
        base.BeginRows();
        _writer.Check();
    }

    private protected override List<Decision> ReadDecisions()
    {
        IEnumerable<string> others = ResolveInputFiles(Decision![..^1]).Except([_file], FilePaths.Comparer);
        return DecisionFile.Read(File.Exists(_file) ? others.Append(_file) : others, Work);
    }

    private protected override void EndRows()
    {
        if (_terminal is null)
        {
            return;
        }

        FieldRun run = Run();
        var dialogue = new Dialogue(_terminal, run, new Interview(run, _writer), Count);
        EndProgress();
        foreach (string line in ColumnUse.Describe(ColumnUse.Of(run.Search.Model, run.Input.Pairing)))
        {
            _terminal.WriteLine(line);
        }

        dialogue.Run();
        foreach (string line in dialogue.Closing(Decision![^1]))
        {
            _terminal.WriteLine(line);
        }
    }
}
