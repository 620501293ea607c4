using System.Collections;
using System.Management.Automation;
using System.Text;
using SignFull.Core.Common;
using SignFull.Core.Records;

namespace SignFull.Cmdlets;

/// <summary>A cmdlet that reads rows, from the pipeline or from files, and gets them in batches.</summary>
public abstract partial class RowCmdlet : SignFullCmdlet
{
    private const string Document = nameof(Document);

    private RowReader? _reader;
    private RowFeed? _feed;
    private List<string>? _files;

    private protected RowCmdlet()
    {
    }

    [Parameter(Position = 0)]
    [SupportsWildcards]
    [ValidateNotNullOrEmpty]
    public string[]? Path { get; set; }

    [Parameter]
    [Alias("PSPath", "LP")]
    [ValidateNotNullOrEmpty]
    public string[]? LiteralPath { get; set; }

    [Parameter(ValueFromPipeline = true)]
    public PSObject? InputObject { get; set; }

    [Parameter]
    [SupportsWildcards]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string[]? Property { get; set; }

    [Parameter]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string[]? ExcludeProperty { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? IdProperty { get; set; }

    [Parameter]
    [ValidateSet("Text", "Vector", Document)]
    public string? As { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Worksheet { get; set; }

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int Dimension { get; set; }

    [Parameter]
    public char Delimiter { get; set; }

    [Parameter]
    [EncodingArgument]
    [ValidateNotNull]
    public Encoding? Encoding { get; set; }

    [Parameter]
    public string? Culture { get; set; }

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
    public double MissingValue { get; set; }

    /// <summary>The row parameters as they were given, before <see cref="Configure"/>.</summary>
    private protected ReadOptions RowOptions => new()
    {
        Property = Property,
        ExcludeProperty = ExcludeProperty,
        IdProperty = IdProperty,
        As = As is null ? null : AsDocument ? RowKind.Text : Enum.Parse<RowKind>(As, ignoreCase: true),
        AsDocument = AsDocument,
        Worksheet = Worksheet,
        Dimension = Dimension > 0 ? Dimension : null,
        Delimiter = IsBound(nameof(Delimiter)) ? Delimiter : null,
        Encoding = Encoding,
        Culture = Culture,
        Header = Header,
        HeaderRow = IsBound(nameof(HeaderRow)) ? HeaderRow : null,
        JsonPath = JsonPath,
        SingledOut = [.. SingledOut],
        MissingValue = IsBound(nameof(MissingValue)) ? MissingValue : null,
    };

    /// <summary>
    /// The compared columns that the cmdlet's own parameters name, such as the keys of
    /// -Weight.
    /// </summary>
    private protected virtual IEnumerable<string> SingledOut => [];

    /// <summary>Whether the call names any source of rows, even an empty one.</summary>
    private protected bool HasInput => Path is not null || LiteralPath is not null || HasObjects;

    /// <summary>The full paths that -Path or -LiteralPath name, known from <see cref="BeginRows"/> on.</summary>
    private protected IReadOnlyList<string> InputFiles => _files ?? [];

    /// <summary>Whether a call with no source of rows is a mistake.</summary>
    private protected virtual bool RequiresInput => true;

    /// <summary>False for a cmdlet that leaves <see cref="InputFiles"/> for others to read.</summary>
    private protected virtual bool ReadsInputFiles => true;

    /// <summary>
    /// True for a cmdlet that writes nothing until its last row. It reads its files before later commands begin,
    /// since Export-Csv empties its file at that point, and that may be the input.
    /// </summary>
    private protected virtual bool ReadsFilesFirst => false;

    private bool AsDocument => Document.Equals(As, StringComparison.OrdinalIgnoreCase);

    private bool HasObjects => MyInvocation.ExpectingInput || IsBound(nameof(InputObject));

    private protected static IEnumerable<string> KeysOf(IDictionary? table) =>
        table?.Keys.Cast<object>().Select(InvariantText.Of) ?? [];

    private protected sealed override void Begin()
    {
        if ((Path is null ? 0 : 1) + (LiteralPath is null ? 0 : 1) + (HasObjects ? 1 : 0) > 1)
        {
            throw new SignFullException(ErrorId.ConflictingParameters, Fault.Argument,
                "Rows come from one of -Path, -LiteralPath and the pipeline. Give only one; to choose columns, write -Property before their names.");
        }

        _files = FindFiles(Path ?? LiteralPath ?? [], literal: Path is null);
        Guard.Reads(_files, isOwnRows: true);
        BeginRows();
        if (RequiresInput && !HasInput)
        {
            throw new SignFullException(ErrorId.MissingParameter, Fault.Argument, "There are no rows to read. Pipe them in, or name a file with -Path.");
        }

        _reader = new RowReader(Configure(RowOptions), Work, OnRows);
        _feed = new RowFeed(_reader, new(SessionState, Work, "-Path"), TakeObject);
        if (ReadsFilesFirst && InputFiles.Count > 0)
        {
            _feed.Finish(InputFiles);
            _feed = null;
        }
    }

    private protected sealed override void Process()
    {
        if (InputObject?.BaseObject is FileInfo file)
        {
            Guard.Reads([file.FullName], isOwnRows: true);
        }

        _feed?.Add(InputObject, isArgument: !MyInvocation.ExpectingInput);
    }

    private protected sealed override void End()
    {
        _feed?.Finish(ReadsInputFiles ? InputFiles : []);
        EndRows();
    }

    private protected virtual void BeginRows()
    {
    }

    /// <summary>Adds what the cmdlet knows, such as the expected layout. Called after <see cref="BeginRows"/>.</summary>
    private protected virtual ReadOptions Configure(ReadOptions options) => options;

    /// <summary>Sees each input object first, and returns true if it is not a row.</summary>
    private protected virtual bool TakeObject(PSObject item) => false;

    private protected abstract void OnRows(RowBatch batch);

    private protected virtual void EndRows()
    {
    }

    /// <summary>The full paths of existing files, each once, with wildcards expanded in order of name.</summary>
    private protected List<string> ResolveInputFiles(IEnumerable<string> paths, bool literal = false)
    {
        List<string> files = FindFiles(paths, literal);
        Guard.Reads(files);
        return files;
    }

    /// <summary>Reads a second input from files that <see cref="ResolveInputFiles"/> found.</summary>
    private protected void ReadFiles(IReadOnlyList<string> files, ReadOptions options, Action<RowBatch> sink) => SecondFeed(options, sink).Finish(files);

    /// <summary>Reads a second input from objects, as if they were piped in.</summary>
    private protected void ReadObjects(IEnumerable<object?> items, ReadOptions options, Action<RowBatch> sink)
    {
        RowFeed feed = SecondFeed(options, sink);
        foreach (object? item in items)
        {
            feed.Add(item);
        }

        feed.Finish([]);
    }

    /// <summary>Reads what -ReferencePath names, or else what -Reference holds.</summary>
    private protected RowTable ReadReference(string[]? paths, object?[]? items, ReadOptions options)
    {
        var rows = new RowTable();
        if (paths is not null)
        {
            ReadFiles(ResolveInputFiles(paths), options, rows.Add);
        }
        else
        {
            // The shell unrolls a lone vector into its numbers.
            ReadObjects(items is [ValueType, ..] ? [items] : items ?? [], options, rows.Add);
        }

        return rows;
    }

    private List<string> FindFiles(IEnumerable<string> paths, bool literal) =>
        InputPaths.Resolve(SessionState, paths, literal, ResolveFile, takesFolders: AsDocument);

    private RowFeed SecondFeed(ReadOptions options, Action<RowBatch> sink) =>
        new(new RowReader(options with { IsSecondInput = true }, Work, sink), new(SessionState, Work, "-ReferencePath"));
}
