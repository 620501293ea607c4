using System.Management.Automation;
using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Records;

namespace SignFull.Cmdlets;

[Cmdlet(VerbsData.ConvertTo, "SignSketch")]
[OutputType(typeof(Sketch))]
public sealed class ConvertToSignSketchCommand : RowCmdlet
{
    // Bounds the codes held at once; Full at the most projections takes 256 KB a row.
    private const int BytesAtOnce = 1 << 25;

    private Sketcher _sketcher = null!;
    private CarriedColumns _carried = null!;
    private SketchOrigin? _origin;

    [Parameter(Mandatory = true)]
    [MatrixArgument]
    public ProjectionMatrix Matrix { get; set; } = null!;

    [Parameter]
    [ValidateSet("Sign", "Full", "LloydMax", "Uniform", "UniformOffset", "TwoBit")]
    public string? Coding { get; set; }

    [Parameter]
    public int? Bits { get; set; }

    [Parameter]
    public double? BinWidth { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? LabelProperty { get; set; }

    [Parameter]
    [SupportsWildcards]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string[]? KeepProperty { get; set; }

    private protected override void BeginRows()
    {
        _sketcher = new Sketcher(Matrix.Core, Choices.Coding(Coding, Bits, BinWidth));
        _carried = new CarriedColumns(LabelProperty, KeepProperty ?? [], Work);
        bool getsSignsUnasked = Coding is null && _sketcher.Coding.IsSign;
        if (getsSignsUnasked && Matrix.PlannedCoding is { } planned and not nameof(CodingKind.Sign))
        {
            Work.Warn($"The matrix was sized by a plan for {planned} codes, and signs will not reach that plan's margin. "
                + $"Give -Coding {planned} with the plan's -Bits or -BinWidth, or plan with Get-SketchPlan -Coding Sign.");
        }
    }

    private protected override ReadOptions Configure(ReadOptions options) =>
        options with { Expected = Matrix.Core.Features.Layout, KeyColumns = LabelProperty is null ? [] : [LabelProperty] };

    private protected override bool TakeObject(PSObject item) => SketchReader.IsSketch(item)
        ? throw new SignFullException(ErrorId.ConflictingParameters, Fault.Argument, "The input is already a sketch, and a sketch cannot be coded again. Give the rows that it was made from.")
        : false;

    private protected override void OnRows(RowBatch batch)
    {
        FeatureMap features = Matrix.Core.Features;
        _origin ??= SketchOrigin.Of(Matrix.Core, _sketcher.Coding, SketchLayout.Of(batch.Layout, withNames: features.Layout is null));
        _carried.Bind(batch);
        VectorBatch vectors = features.Apply(batch);
        int size = _sketcher.ByteCount, step = BytesAtOnce / size;
        for (int start = 0; start < batch.Count; start += step)
        {
            int count = Math.Min(step, batch.Count - start);
            byte[] codes = _sketcher.Sketch(vectors, start, count, Work);
            for (int row = start; row < start + count; row++)
            {
                if (!batch.IsUnreadable(row))
                {
                    byte[] code = vectors.IsBlank(row) ? [] : codes.AsSpan((row - start) * size, size).ToArray();
                    WriteObject(_carried.Attach(new Sketch(batch.Id(row), code, _origin), batch, row));
                }
            }
        }
    }
}
