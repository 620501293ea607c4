using System.Management.Automation;
using SignFull.Core.Matching;
using SignFull.Core.Matching.Columns;
using SignFull.Core.Matching.Grouping;
using SignFull.Core.Records;

namespace SignFull.Cmdlets;

[Cmdlet(VerbsCommon.Find, "NearDuplicate", SupportsShouldProcess = true)]
[OutputType(DuplicateWriter.RowType, "SignFull.DuplicatePair")]
public sealed partial class FindNearDuplicateCommand : GroupingCmdlet
{
    private readonly RowTable _rows = new();
    private DedupOptions _options = null!;
    private MatchMethod? _asked;

    [Parameter]
    [ValidateSet(
        nameof(ReturnKind.Groups), nameof(ReturnKind.Duplicates), nameof(ReturnKind.All), nameof(ReturnKind.Pairs),
        nameof(ReturnKind.Unique), nameof(ReturnKind.Merged))]
    public string Return { get; set; } = nameof(ReturnKind.Groups);

    [Parameter]
    public SwitchParameter Exhaustive { get; set; }

    private protected override bool ReadsFilesFirst => true;

    private ReturnKind Returning => Enum.Parse<ReturnKind>(Return, ignoreCase: true);

    private protected override void BeginRows()
    {
        BeginOutput();
        _ = ParseFit();
        _asked = Asked;
        _options = WithKeeping(MatchOptions(), merges: Returning == ReturnKind.Merged) with
        {
            Threshold = GivenThreshold,
            Keep = KeepRuleFor(MatchMethod.Cosine),
            Recall = Recall == 1 ? DedupOptions.DefaultRecall : Check.Probability(nameof(Recall), Recall),
            Exhaustive = Exhaustive || Recall == 1,
        };

        WarmUp.Start(_asked);
        BeginStore();
    }

    private protected override ReadOptions Configure(ReadOptions options) =>
        _store?.Configure(options) ?? options with
        {
            As = options.As ?? (_asked == MatchMethod.Fields && options.Dimension is null ? RowKind.Text : null),
            Expected = Matrix?.Core.Features.Layout,
            KeyColumns = GroupBy,
        };

    private protected override void OnRows(RowBatch batch)
    {
        _store?.Admit(batch, first => StoreArguments.KeptColumns(first, KeepProperty));
        _rows.Add(batch);
    }

    private protected override void EndRows()
    {
        _options = _rows.Count > 0 ? _options.Over(_rows, Work) : _options;
        if (_rows.Count > 0 && _store is not null)
        {
            WriteAgainst(_store);
        }
        else if (_rows.Count > 0)
        {
            WriteAlone();
        }
        else
        {
            Announce(DuplicateRun.OfNothing(InputFiles), Summaries.OfGroups(0, 0, 0, []));
        }

        // The file comes first: if it is refused, the store has recorded nothing.
        EndOutput();
        _store?.Commit();
    }

    private protected override void Release()
    {
        _output?.Dispose();
        _store?.Dispose();
    }

    private void WriteAlone()
    {
        MatchMethod method = MethodFor(_rows.Layout!.Kind, _asked);
        _options = _options with { Keep = KeepRuleFor(method) };
        FieldRun? fields = method == MatchMethod.Fields
            ? new(MatchInput.Of(_rows, _options.Model), _options, Work)
            : null;
        IDeduplicator deduplicator = fields is not null ? new FieldDeduplicator(fields, _options, Work) : ByCosine();
        DuplicateRun run = Describe(deduplicator.Threshold, chosen: _options.Threshold is null) with
        {
            Columns = deduplicator.Columns,
            Fields = fields,
        };
        if (Returning == ReturnKind.Pairs)
        {
            long count = WriterFor(run).WritePairs(deduplicator.Pairs());
            Announce(run, Summaries.OfPairs(_rows.Count, count, run.Columns));
            return;
        }

        Groups groups = deduplicator.Group();
        string summary = Summaries.OfGroups(groups, run.Columns);
        if (Returning == ReturnKind.Merged && run.IdColumn is null)
        {
            summary += $"{Environment.NewLine}MergedIds holds row numbers; -IdProperty names a column of keys instead.";
        }

        run = Announce(run, summary);
        WriterFor(run).WriteRows(groups, Returning);
    }

    private Deduplicator ByCosine()
    {
        if (Matrix is not null && BlankValue.Length > 0)
        {
            throw FitArguments.FixedByMatrix(nameof(BlankValue));
        }

        CosineMatrix.WarnOfKeys(_rows, _options.Fields, Work);
        return new(_rows, Matrix?.Core ?? CosineMatrix.Fit(_rows, _options, Work, Standardize), _options, Work);
    }

    /// <summary>The settings of the run, which travel with its output.</summary>
    private DuplicateRun Describe(double threshold, bool chosen) =>
        new(threshold, chosen && _rows.Layout!.Kind == RowKind.Text, _rows.Layout!, _rows.Count, _options.Keep)
        {
            Files = [.. _rows.Batches.Select(batch => batch.File).OfType<string>().Distinct()],
            IdColumn = _rows.Batches[0].IdColumn,
            GroupBy = _options.GroupBy,
            Columns = ColumnUse.Of(_rows.Layout!),
            Options = _options,
            TellsThreshold = chosen,
            ProbabilityName = Groups.ProbabilityName(_rows.Batches[^1].InputColumns),
        };

    /// <summary>
    /// Says what happened. Scripts read a threshold that they did not give from the one information record.
    /// </summary>
    private DuplicateRun Announce(DuplicateRun run, string summary)
    {
        if (run.TellsThreshold)
        {
            string threshold = DuplicateRun.ThresholdMessage(run.Threshold, run.Layout.Kind, run.IsByFields);
            if (run.Store is null && run.Columns.Any(column => !column.IsCompared))
            {
                threshold += $"{Environment.NewLine}Cosine would compare the ignored columns too; "
                    + "-MatchBy Cosine with -ExcludeProperty chooses a threshold without them.";
            }

            Work.Inform(threshold + Environment.NewLine + summary);
        }

        return (run with { Summary = summary, WasTold = Tell(summary) }).Publish(MyInvocation);
    }
}
