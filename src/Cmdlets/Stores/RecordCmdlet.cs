using System.Management.Automation;
using SignFull.Core.Common;
using SignFull.Core.Records;
using SignFull.Core.Storage;

namespace SignFull.Cmdlets;

/// <summary>A cmdlet that is told which of a store's records to work on, by their ids or by rows that carry them.</summary>
public abstract class RecordCmdlet : SignFullCmdlet
{
    private readonly List<PSObject> _items = [];

    private protected RecordCmdlet()
    {
    }

    [Parameter(Mandatory = true, Position = 0)]
    public string Store { get; set; } = null!;

    [Parameter(Position = 1)]
    [ValidateNotNull]
    public string[]? Id { get; set; }

    [Parameter(ValueFromPipeline = true)]
    public PSObject? InputObject { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? IdProperty { get; set; }

    /// <summary>Whether the call names any source of ids, even an empty one.</summary>
    private protected bool NamesRecords => Id is not null || MyInvocation.ExpectingInput || IsBound(nameof(InputObject));

    private protected int IdCount => (Id?.Length ?? 0) + _items.Count;

    private protected sealed override void Process()
    {
        if (InputObject?.BaseObject is object[] items)
        {
            _items.AddRange(items.Where(item => item is not null).Select(PSObject.AsPSObject));
        }
        else if (InputObject is not null)
        {
            _items.Add(InputObject);
        }
    }

    /// <summary>The named records' indices, in the order named, with an error for each id that the store does not have.</summary>
    private protected IEnumerable<int> Find(SketchStore store)
    {
        string[] ids = [.. Id ?? [], .. _items.Select(item => IdOf(item, store.Settings.IdColumn))];
        Dictionary<string, int> found = store.Records.Find(ids, Work);
        foreach (string id in ids)
        {
            if (found[id] >= 0)
            {
                yield return found[id];
            }
            else
            {
                Work.Fail(new(ErrorId.RecordNotFound, Fault.NotFound, $"The store '{Store}' has no record with the id '{id}'. Ids are matched exactly, as text.") { Target = id });
            }
        }
    }

    private string IdOf(PSObject item, string storeColumn)
    {
        if (ShellValues.IsBare(item.BaseObject))
        {
            return InvariantText.Of(item.BaseObject);
        }

        List<string> names = [];
        List<object?> values = [];
        ShellValues.ReadColumns(item, names, values);
        string[] wanted = IdProperty is null ? [storeColumn, nameof(Id)] : [IdProperty];
        int column = wanted.Select(name => names.FindIndex(other => other.Equals(name, StringComparison.OrdinalIgnoreCase))).FirstOrDefault(at => at >= 0, -1);
        return column >= 0 ? InvariantText.Of(ShellValues.Plain(values[column])) : throw new SignFullException(ErrorId.IdRequired, Fault.Argument,
            $"A row has no column '{wanted[0]}' to take its id from; it has {string.Join(", ", names.Take(30))}. Name the column with -IdProperty, or give the ids with -Id.")
        { Target = item };
    }
}
