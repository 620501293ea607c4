using System.Collections;
using System.Management.Automation;
using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Features.Text.Cleaning;
using SignFull.Core.Projections;
using SignFull.Core.Records;
using SignFull.Core.Search.Reference;
using SignFull.Core.Storage;
using CoreMatrix = SignFull.Core.Projections.Matrix;

namespace SignFull.Cmdlets;

/// <summary>The parameters that say what to search.</summary>
public sealed partial class FindNearestNeighborCommand
{
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Store { get; set; }

    [Parameter]
    [ValidateNotNull]
    public PSObject[]? Sketch { get; set; }

    [Parameter]
    [MatrixArgument]
    [ValidateNotNull]
    public ProjectionMatrix? Matrix { get; set; }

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

    [Parameter]
    [SupportsWildcards]
    [ValidateNotNullOrEmpty]
    public string[] KeepProperty { get; set; } = [];

    [Parameter]
    public IDictionary? Weight { get; set; }

    [Parameter]
    public SwitchParameter Standardize { get; set; }

    private static SignFullException Conflict(string message) => new(ErrorId.ConflictingParameters, Fault.Argument, message);

    private NeighborSource OpenSource()
    {
        const string Choices = "Give one of -Store, -Sketch with -Matrix, -ReferencePath and -Reference.";
        string[] given = Array.FindAll([nameof(Store), nameof(Sketch), nameof(ReferencePath), nameof(Reference)], IsBound);
        if (given.Length != 1)
        {
            throw given.Length == 0
                ? new SignFullException(ErrorId.MissingParameter, Fault.Argument, $"There is nothing to search. {Choices}")
                : Conflict($"-{given[0]} and -{given[1]} each name something to search. {Choices}");
        }

        if (Store is null && Sketch is null)
        {
            return OpenReference();
        }

        string[] aboutRows =
        [
            nameof(ReferenceProperty), nameof(ReferenceIdProperty), nameof(ReferenceWorksheet),
            nameof(KeepProperty), nameof(Weight), nameof(Standardize),
        ];
        if (Array.Find(aboutRows, IsBound) is { } stray)
        {
            throw Conflict($"-{stray} is for reference rows; with -{given[0]}, that was settled when the sketches were made. Leave it out, or use -ReferencePath or -Reference.");
        }

        return Store is not null ? new StoreSource(ResolveFile(Store), new StoreRequest { Matrix = Matrix?.Core, As = RowOptions.As, Dimension = RowOptions.Dimension }, Work)
            : Matrix is not null ? new SketchSource(SketchCollection.Bind(Sketch!, Matrix.Core, Work))
            : throw new SignFullException(ErrorId.MissingParameter, Fault.Argument, "-Sketch needs the matrix that made the sketches. Give it with -Matrix.");
    }

    private ReferenceSource OpenReference()
    {
        FitOptions fit = FitArguments.Parse(Weight, Standardize);
        FitArguments.CheckAgainst(Matrix?.Core, fit, seed: null);
        bool pairsColumns = ReferenceProperty is not null && Property is not null;
        ReadOptions options = RowOptions.ForReference(ReferenceProperty, ReferenceIdProperty, ReferenceWorksheet);
        RowTable rows = ReadReference(options with
        {
            KeyColumns = GroupBy,
            Expected = Matrix?.Core.Features.Layout,
            BindByPosition = pairsColumns && Matrix?.Core.Features.Layout is not null,
        });
        if (rows.Count == 0)
        {
            Work.Warn("The reference has no rows, so nothing can match.");
        }

        return new ReferenceSource(rows, Matrix?.Core ?? FitMatrix(rows, rows.Count > 0 ? fit : new()), KeepProperty, ReferenceProperty is not null, Work);
    }

    private RowTable ReadReference(ReadOptions options)
    {
        if (Reference is [not null and var first, ..] && SketchReader.IsSketch(PSObject.AsPSObject(first)))
        {
            throw Conflict("-Reference takes rows, and these are sketches. Give them with -Sketch and -Matrix.");
        }

        return ReadReference(ReferencePath, Reference, options);
    }

    private CoreMatrix FitMatrix(RowTable rows, FitOptions fit)
    {
        fit = fit with { Cleaning = TextCleaning.NumbersOnly };
        var builder = new MatrixBuilder(MatrixKind.Gaussian, CoreMatrix.DefaultSeed, fit, Work);
        return builder.AddAll(rows.Batches).Finish(ReferenceIndex.Projections, Dimension);
    }
}
