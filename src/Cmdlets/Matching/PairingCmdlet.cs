using System.Management.Automation;
using SignFull.Core.Common;
using SignFull.Core.Matching;
using SignFull.Core.Matching.Joining;
using SignFull.Core.Records;

namespace SignFull.Cmdlets;

/// <summary>A cmdlet that holds its rows, and matches them with each other or with those of a reference.</summary>
public abstract class PairingCmdlet : MatchingCmdlet
{
    private static readonly string[] AboutReference =
        [nameof(ReferenceProperty), nameof(ReferenceIdProperty), nameof(ReferenceWorksheet)];

    private protected PairingCmdlet()
    {
    }

    [Parameter]
    [SupportsWildcards]
    [ValidateNotNullOrEmpty]
    public string[]? ReferencePath { get; set; }

    [Parameter]
    public object?[]? Reference { get; set; }

    [Parameter]
    [SupportsWildcards]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string[]? ReferenceProperty { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? ReferenceIdProperty { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? ReferenceWorksheet { get; set; }

    private protected RowTable Rows { get; } = new();

    /// <summary>Null unless the call names a reference.</summary>
    private protected RowTable? ReferenceRows { get; private set; }

    /// <summary>Set before the first row is read.</summary>
    private protected DedupOptions Options { get; private set; } = null!;

    /// <summary>How to read rows of which the call does not say.</summary>
    private protected virtual RowKind? UsualKind => RowKind.Text;

    private protected override bool ReadsFilesFirst => true;

    private protected override void BeginRows()
    {
        Options = MatchOptions();
        if (IsBound(nameof(ReferencePath)) && IsBound(nameof(Reference)))
        {
            throw Conflict("-ReferencePath and -Reference each name a reference. Give only one.");
        }

        if (FirstBound(nameof(ReferencePath), nameof(Reference)) is not null)
        {
            ReferenceRows = HasInput ? ReadReference() : new();
        }
        else if (FirstBound(AboutReference) is { } stray)
        {
            throw new SignFullException(ErrorId.MissingParameter, Fault.Argument,
                $"-{stray} is about a reference. Name one with -ReferencePath or -Reference, or leave -{stray} out.");
        }
    }

    // Text columns are paired once both inputs are known. Vectors must line up as they are read.
    private protected override ReadOptions Configure(ReadOptions options) => options with
    {
        As = options.As ?? ReferenceRows?.Layout?.Kind ?? UsualKind,
        Expected = ReferenceRows?.Layout is { Kind: RowKind.Vector } vectors ? vectors : null,
        ExpectedParameter = "-ReferenceProperty",
        TakesOtherNames = ReferenceProperty is not null,
        IsPropertyShared = ReferenceRows is not null && ReferenceProperty is null,
        KeyColumns = GroupBy,
    };

    private protected sealed override void OnRows(RowBatch batch) => Rows.Add(batch);

    /// <summary>Neither input may be empty.</summary>
    private protected MatchInput LineUp()
    {
        var fields = Options.Fields with { Named = [.. Property ?? [], .. ReferenceProperty ?? []] };
        var named = new JoinColumns(AreListed: ReferenceProperty is not null, fields);
        return ReferenceRows is null
            ? MatchInput.Of(Rows, Options.Model)
            : MatchInput.Join(Rows, ReferenceRows, named, Options.Model, Work);
    }

    /// <summary>Matches by fields, and refuses an input with no rows.</summary>
    private protected FieldRun Run()
    {
        if (Rows.Count == 0 || ReferenceRows?.Count == 0)
        {
            string side = Rows.Count == 0 ? "input" : "reference";
            throw new SignFullException(ErrorId.NothingToCompare, Fault.Data,
                $"The {side} has no rows, so there is nothing to match. Check the path or the pipeline.");
        }

        MethodFor(Rows.Layout!.Kind, MatchMethod.Fields);
        return new(LineUp(), Options, Work);
    }

    private RowTable ReadReference()
    {
        ReadOptions options = RowOptions.ForReference(ReferenceProperty, ReferenceIdProperty, ReferenceWorksheet) with
        {
            As = RowOptions.As ?? UsualKind,
            KeyColumns = GroupBy,
        };
        return ReadReference(ReferencePath, Reference, options);
    }
}
