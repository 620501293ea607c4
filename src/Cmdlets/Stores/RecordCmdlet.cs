using System.Management.Automation;
using System.Text;
using SignFull.Core.Common;
using SignFull.Core.Records;
using SignFull.Core.Records.Cells;
using SignFull.Core.Storage;

namespace SignFull.Cmdlets;

/// <summary>A cmdlet that is told which of a store's records to work on, by their ids or by rows that carry them.</summary>
public abstract class RecordCmdlet : SignFullCmdlet
{
    private readonly List<PSObject> _items = [];
    private readonly List<string> _files = [];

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

    [Parameter]
    [SupportsWildcards]
    [ValidateNotNullOrEmpty]
    public string[]? Path { get; set; }

    [Parameter]
    [Alias("PSPath", "LP")]
    [ValidateNotNullOrEmpty]
    public string[]? LiteralPath { get; set; }

    [Parameter]
    public char Delimiter { get; set; }

    [Parameter]
    [EncodingArgument]
    [ValidateNotNull]
    public Encoding? Encoding { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? Header { get; set; }

    [Parameter]
    [ValidateRange(0, int.MaxValue)]
    public int HeaderRow { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? JsonPath { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Worksheet { get; set; }

    /// <summary>Whether the call names any source of ids, even an empty one.</summary>
    private protected bool NamesRecords =>
        (Id ?? Path ?? LiteralPath) is not null || MyInvocation.ExpectingInput || IsBound(nameof(InputObject));

    /// <summary>The named records in words; null if there are none.</summary>
    private protected string? Named
    {
        get
        {
            int count = (Id?.Length ?? 0) + _items.Count;
            string?[] parts =
            [
                count == 0 ? null : FormattableString.Invariant($"{count:N0} record{(count == 1 ? "" : "s")}"),
                _files.Count == 0
                    ? null
                    : $"the records listed in {ColumnSet.List(_files.ConvertAll(file => System.IO.Path.GetFileName(file)))}",
            ];
            return count + _files.Count == 0 ? null : string.Join(" and ", parts.OfType<string>());
        }
    }

    private protected override void Begin()
    {
        _files.AddRange(InputPaths.Resolve(SessionState, Path ?? [], literal: false, ResolveFile));
        _files.AddRange(InputPaths.Resolve(SessionState, LiteralPath ?? [], literal: true, ResolveFile));
    }

    private protected sealed override void Process()
    {
        object?[] given = InputObject?.BaseObject as object?[] ?? [InputObject];
        foreach (PSObject item in given.OfType<object>().Select(PSObject.AsPSObject))
        {
            if (item.BaseObject is FileInfo file)
            {
                _files.Add(file.FullName);
            }
            else
            {
                _items.Add(item);
            }
        }
    }

    /// <summary>The index of each named id, or -1.</summary>
    /// <param name="ids">In the order named.</param>
    private protected Dictionary<string, int> Find(SketchStore store, out string[] ids)
    {
        string[] columns = [store.Settings.IdColumn, .. store.Settings.Renames.ByName[store.Settings.IdColumn]];
        ids =
        [
            .. Id ?? [],
            .. _items.Select(item => IdOf(item, columns)),
            .. _files.SelectMany(file => IdsIn(file, columns)),
        ];
        return store.Records.Find(ids, Work);
    }

    /// <summary>The indices of these ids, with an error for each that the store does not have.</summary>
    private protected IEnumerable<int> Known(string[] ids, Dictionary<string, int> found)
    {
        foreach (string id in ids)
        {
            if (found[id] >= 0)
            {
                yield return found[id];
            }
            else
            {
                Work.Fail(new(ErrorId.RecordNotFound, Fault.NotFound,
                    $"The store '{Store}' has no record with the id '{id}'. Ids are matched exactly, as text.")
                { Target = id });
            }
        }
    }

    private string IdOf(PSObject item, string[] storeColumns)
    {
        if (ShellValues.IsBare(item.BaseObject))
        {
            return InvariantText.Of(item.BaseObject);
        }

        foreach (string name in IdProperty is null ? storeColumns : [IdProperty])
        {
            if (ShellValues.TryFind(item, name, out object? id))
            {
                return InvariantText.Of(id);
            }
        }

        List<string> names = [];
        List<object?> values = [];
        ShellValues.ReadColumns(item, names, values);
        return InvariantText.Of(ShellValues.Plain(values[IdColumn(names, storeColumns, item)]));
    }

    private List<string> IdsIn(string file, string[] storeColumns)
    {
        var options = new ReadOptions
        {
            IdProperty = IdProperty,
            As = RowKind.Text,
            Delimiter = IsBound(nameof(Delimiter)) ? Delimiter : null,
            Encoding = Encoding,
            Header = Header,
            HeaderRow = IsBound(nameof(HeaderRow)) ? HeaderRow : null,
            JsonPath = JsonPath,
            Worksheet = Worksheet,
            WarnOfRepeatedIds = false,
        };
        options.Validate();
        List<string> names = [.. RowReader.ColumnsOf(file, options, IdProperty is null ? storeColumns : [IdProperty])];
        List<string> ids = [];
        if (names.Count > 0)
        {
            bool isBareList = IdProperty is null && names is [ColumnSet.BareName];
            string column = names[isBareList ? 0 : IdColumn(names, storeColumns, file)];
            void AddIds(RowBatch batch) => ids.AddRange(Enumerable.Range(0, batch.Count)
                .Where(row => !batch.IsUnreadable(row))
                .Select(row => batch.Text(row, 0).ToString())
                .Where(id => id.Length > 0));
            new RowReader(options with { Property = [column] }, Work, AddIds).ReadFile(file);
        }

        return ids;
    }

    private int IdColumn(List<string> names, string[] storeColumns, object source)
    {
        string[] wanted = IdProperty is null ? [.. storeColumns, nameof(Id)] : [IdProperty];
        int column = wanted.Select(name => names.FindIndex(other =>
            other.Equals(name, StringComparison.OrdinalIgnoreCase))).FirstOrDefault(at => at >= 0, -1);
        return column >= 0 ? column : throw new SignFullException(ErrorId.IdRequired, Fault.Argument,
            $"{(source is string ? $"'{source}'" : "A row")} has no column '{wanted[0]}' to take ids from; it has "
            + $"{ColumnSet.List(names, 30)}. Name the column with -IdProperty, or give the ids with -Id.")
        { Target = source };
    }
}
