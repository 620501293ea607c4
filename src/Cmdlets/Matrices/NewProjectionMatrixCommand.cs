using System.Collections;
using System.Management.Automation;
using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Projections;
using SignFull.Core.Projections.Levels;
using SignFull.Core.Records;

namespace SignFull.Cmdlets;

[Cmdlet(VerbsCommon.New, "ProjectionMatrix")]
[OutputType(typeof(ProjectionMatrix))]
public sealed class NewProjectionMatrixCommand : RowCmdlet
{
    private const string PlanType = "SignFull.SketchPlan";

    private MatrixKind _kind;
    private MatrixBuilder _builder = null!;
    private int _plans;
    private string? _plannedCoding;

    [Parameter]
    public long ProjectionCount { get; set; } = Matrix.DefaultProjectionCount;

    [Parameter]
    public long Seed { get; set; } = Matrix.DefaultSeed;

    [Parameter]
    [ValidateSet(nameof(MatrixKind.Gaussian), nameof(MatrixKind.Orthogonal), nameof(MatrixKind.Trained))]
    public string Kind { get; set; } = nameof(MatrixKind.Gaussian);

    [Parameter]
    public IDictionary? Weight { get; set; }

    [Parameter]
    public SwitchParameter Standardize { get; set; }

    [Parameter]
    public long ByteCount { get; set; }

    private protected override IEnumerable<string> SingledOut => KeysOf(Weight);

    private protected override bool RequiresInput => false;

    private protected override void BeginRows()
    {
        bool hasBudget = IsBound(nameof(ByteCount));
        _kind = hasBudget && !IsBound(nameof(Kind))
            ? MatrixKind.Trained
            : Enum.Parse<MatrixKind>(Kind, ignoreCase: true);
        if (hasBudget && (_kind != MatrixKind.Trained || IsBound(nameof(ProjectionCount))))
        {
            throw new SignFullException(ErrorId.ConflictingParameters, Fault.Argument,
                "-ByteCount is for -Kind Trained, and chooses the number of projections. "
                + "Give it without -ProjectionCount or another -Kind.");
        }

        Matrix.CheckProjectionCount(_kind, ProjectionCount);
        _builder = new MatrixBuilder(_kind, Seed, FitArguments.Parse(Weight, Standardize), Work)
        {
            Budget = hasBudget ? new LevelBudget(ByteCount, LloydMax.Levels) : null,
        };
    }

    private protected override ReadOptions Configure(ReadOptions options) => options with { WarnOfRepeatedIds = false };

    /// <summary>Get-SketchPlan lists the cheapest plan first, so the first one counts.</summary>
    private protected override bool TakeObject(PSObject item)
    {
        static bool IsPlan(string type) =>
            type is PlanType or $"Deserialized.{PlanType}" or $"Selected.{PlanType}" or $"CSV:{PlanType}";
        if (!ShellInternals.TypeNames(item).Any(IsPlan))
        {
            return false;
        }

        if (IsBound(nameof(ProjectionCount)) || IsBound(nameof(ByteCount)))
        {
            throw new SignFullException(ErrorId.ConflictingParameters, Fault.Argument,
                "A plan sets the number of projections. Leave out either the plan, or -ProjectionCount and -ByteCount.");
        }

        if (++_plans == 1)
        {
            _ = LanguagePrimitives.TryConvertTo(item.Properties[nameof(ProjectionCount)]?.Value, out long count);
            Matrix.CheckProjectionCount(_kind, count);
            (ProjectionCount, _plannedCoding) = (count, item.Properties[nameof(SketchPlan.Coding)]?.Value?.ToString());
        }
        else if (_plans == 2)
        {
            Work.Warn("Several plans were piped in. The matrix is sized for the first, so sketch with that plan's coding, or pipe in only the plan you mean.");
        }

        return true;
    }

    private protected override void OnRows(RowBatch batch) => _builder.Add(batch);

    private protected override void EndRows()
    {
        Matrix matrix = _builder.Finish((int)ProjectionCount, Dimension);
        if (HasInput && _plans == 0 && !_builder.HasRows)
        {
            Work.Warn("There were no rows, so the matrix is not fitted.");
        }

        WriteObject(new ProjectionMatrix(matrix) { PlannedCoding = _plannedCoding });
    }
}
