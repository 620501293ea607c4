using System.Management.Automation;
using System.Text;
using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Projections;

namespace SignFull.Cmdlets;

[Cmdlet(VerbsData.Export, "SketchFeature", SupportsShouldProcess = true)]
[OutputType(typeof(void))]
public sealed class ExportSketchFeatureCommand : SignFullCmdlet
{
    private const int ClassesToName = 20;

    private readonly SketchReader _reader = new();
    private readonly StringBuilder _line = new();
    private AtomicFile? _file;
    private ClassLabels _labels = null!;
    private SketchOrigin? _origin;
    private long _unlabelled;

    [Parameter(Mandatory = true, Position = 0)]
    [Alias("LiteralPath", "PSPath", "LP")]
    public string Path { get; set; } = "";

    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [Alias("Sketch")]
    public PSObject[] InputObject { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string LabelProperty { get; set; } = CarriedColumns.Label;

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? Class { get; set; }

    [Parameter]
    [Alias("NoOverwrite")]
    public SwitchParameter NoClobber { get; set; }

    [Parameter]
    public SwitchParameter Force { get; set; }

    private protected override void Begin()
    {
        _labels = new ClassLabels(Class ?? []);
        _file = ResolveOutputFile(Path, NoClobber, Force) is { } path ? new AtomicFile(path) : null;
    }

    private protected override void Process()
    {
        foreach (PSObject item in InputObject)
        {
            Work.Token.ThrowIfCancellationRequested();
            Sketch sketch = _reader.Read(item);
            Accept(sketch);
            _line.Clear().Append(Label(item, sketch.Id));
            if (sketch.Bytes.Length > 0)
            {
                FeatureLine.Append(_line, sketch.Origin.Codec, sketch.Bytes);
            }

            _file?.Append(stream => stream.Write(Encoding.ASCII.GetBytes(_line.Append('\n').ToString())));
        }
    }

    private protected override void End()
    {
        if (_unlabelled > 0)
        {
            Work.Warn(FormattableString.Invariant($"Sketches with no label were given the label 0 ({_unlabelled:N0} of them). To carry labels, use ConvertTo-SignSketch -LabelProperty."));
        }

        if (_labels.Discovered is { Count: > 0 } names)
        {
            Work.Warn($"The labels were numbered from 1 in the order they came: {string.Join(", ", names.Take(ClassesToName))}{(names.Count > ClassesToName ? ", ..." : "")}. "
                + "Give the same -Class list for every file, so that training and test files agree.");
        }

        _file?.Commit();
    }

    private protected override void Release() => _file?.Dispose();

    private void Accept(Sketch sketch)
    {
        if (sketch.Origin.MatrixKind == MatrixKind.Trained)
        {
            throw new SignFullException(ErrorId.InvalidSketch, Fault.Argument,
                "A trained matrix's signs describe a row only beside its centroid, so they make no features. Sketch the rows with a Gaussian or Orthogonal matrix.");
        }

        SketchCollection.RequireAlike(sketch, _origin ??= sketch.Origin);
    }

    private string Label(PSObject item, string id)
    {
        if (IsBound(nameof(LabelProperty)) && !SketchReader.Has(item, LabelProperty))
        {
            throw new SignFullException(ErrorId.ColumnNotFound, Fault.NotFound,
                $"Sketch '{id}' has no property '{LabelProperty}'. Carry the column with ConvertTo-SignSketch -KeepProperty '{LabelProperty}'.")
            { Target = LabelProperty };
        }

        string label = SketchReader.Text(item, LabelProperty);
        _unlabelled += label.Length == 0 ? 1 : 0;
        return label.Length == 0 ? "0" : _labels.Number(label, id);
    }
}
