using System.Management.Automation;
using SignFull.Core.Common;
using SignFull.Core.Matching;

namespace SignFull.Cmdlets;

[Cmdlet(VerbsData.Compare, "Record")]
[OutputType(typeof(RecordComparison))]
public sealed class CompareRecordCommand : PairingCmdlet
{
    [Parameter(Mandatory = true)]
    [ValidateCount(2, 2)]
    public string[] Id { get; set; } = [];

    private protected override void EndRows()
    {
        FieldRun run = Run();
        var ids = new RowIds(run.Input, [.. Id]);
        (int row, int other) = (Find(ids, Id[0], isReference: false), Find(ids, Id[1], isReference: true));
        WriteObject(new RecordComparison(Id[0], Id[1], Explanation.Of(run, row, other)));
    }

    private int Find(RowIds ids, string id, bool isReference)
    {
        bool isJoin = ReferenceRows is not null;
        string? column = (isJoin && isReference ? ReferenceRows! : Rows).Batches[0].IdColumn;
        if (ids.Of(id, isReference) is { } row)
        {
            return row;
        }

        string side = isJoin && isReference ? "reference" : "input";
        string source = column is null
            ? "Its ids are row numbers from 1, unless -IdProperty names a column."
            : $"Its ids are in the column '{column}'.";
        string order = isJoin ? " Give the input's id first, and then the reference's." : "";
        string message = $"No row of the {side} has the id '{id}'. {source}{order}";
        throw new SignFullException(ErrorId.RowNotFound, Fault.NotFound, message) { Target = id };
    }
}
