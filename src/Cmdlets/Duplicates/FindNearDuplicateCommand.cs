using System.Management.Automation;
using SignFull.Core.Features;
using SignFull.Core.Features.Text.Cleaning;
using SignFull.Core.Matching;
using SignFull.Core.Matching.Grouping;
using SignFull.Core.Projections;
using SignFull.Core.Records;
using CoreMatrix = SignFull.Core.Projections.Matrix;

namespace SignFull.Cmdlets;

[Cmdlet(VerbsCommon.Find, "NearDuplicate", SupportsShouldProcess = true)]
[OutputType(DuplicateWriter.RowType, "SignFull.DuplicatePair")]
public sealed partial class FindNearDuplicateCommand : GroupingCmdlet
{
    private readonly RowTable _rows = new();
    private DedupOptions _options = null!;
    private FitOptions _fit = null!;

    [Parameter]
    [ValidateSet(nameof(ReturnKind.Groups), nameof(ReturnKind.Duplicates), nameof(ReturnKind.All), nameof(ReturnKind.Pairs), nameof(ReturnKind.Unique))]
    public string Return { get; set; } = nameof(ReturnKind.Groups);

    [Parameter]
    public SwitchParameter Exhaustive { get; set; }

    private protected override bool ReadsFilesFirst => true;

    private ReturnKind Returning => Enum.Parse<ReturnKind>(Return, ignoreCase: true);

    private protected override void BeginRows()
    {
        _fit = ParseFit();
        _options = new DedupOptions
        {
            Threshold = GivenThreshold,
            Keep = Keeping,
            Recall = Recall == 1 ? DedupOptions.DefaultRecall : Check.Probability(nameof(Recall), Recall),
            Exhaustive = Exhaustive || Recall == 1,
            GroupBy = GroupBy,
            Exceptions = ReadExceptions(),
        };

        BeginStore();
    }

    private protected override ReadOptions Configure(ReadOptions options) =>
        _store?.Configure(options) ?? options with { Expected = Matrix?.Core.Features.Layout, KeyColumns = GroupBy };

    private protected override void OnRows(RowBatch batch)
    {
        _store?.Admit(batch, first => StoreArguments.KeptColumns(first, KeepProperty));
        _rows.Add(batch);
    }

    private protected override void EndRows()
    {
        if (_rows.Count > 0 && _store is not null)
        {
            WriteAgainst(_store.Prepare(_rows.Batches));
        }
        else if (_rows.Count > 0)
        {
            WriteAlone();
        }

        _store?.Commit();
    }

    private void WriteAlone()
    {
        var deduplicator = new Deduplicator(_rows, Matrix?.Core ?? FitMatrix(), _options, Work);
        var writer = new DuplicateWriter(_rows, Describe(deduplicator.Threshold, chosen: _options.Threshold is null), WriteObject, Work);
        if (Returning == ReturnKind.Pairs)
        {
            writer.WritePairs(deduplicator.Pairs());
        }
        else
        {
            Groups groups = deduplicator.Group();
            deduplicator.Forget();
            writer.WriteRows(groups, Returning);
        }
    }

    private CoreMatrix FitMatrix() =>
        new MatrixBuilder(MatrixKind.Gaussian, Seed, _fit with { Cleaning = TextCleaning.NumbersOnly }, Work).AddAll(_rows.Batches).Finish(CoreMatrix.DefaultProjectionCount, Dimension);

    /// <summary>Sums up the run for its output, and tells the user of a threshold that they did not give.</summary>
    private DuplicateRun Describe(double threshold, bool chosen)
    {
        RowLayout layout = _rows.Layout!;
        if (chosen)
        {
            Work.Inform(DuplicateRun.ThresholdMessage(threshold, layout.Kind));
        }

        return new DuplicateRun(threshold, chosen && layout.Kind == RowKind.Text, layout, _rows.Count, _options.Keep)
        {
            Files = [.. _rows.Batches.Select(batch => batch.File).OfType<string>().Distinct()],
            IdColumn = _rows.Batches[0].IdColumn,
            GroupBy = _options.GroupBy,
        };
    }
}
