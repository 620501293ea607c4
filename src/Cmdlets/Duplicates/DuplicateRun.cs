using System.Management.Automation;
using System.Runtime.CompilerServices;
using SignFull.Core.Matching;
using SignFull.Core.Matching.Grouping;
using SignFull.Core.Matching.Joining;
using SignFull.Core.Records;

namespace SignFull.Cmdlets;

/// <summary>
/// The settings and counts behind the output of Find-NearDuplicate or Join-NearMatch.
/// They travel beside its rows, so that they never become columns of an export.
/// </summary>
/// <param name="ThresholdChosen">Whether the threshold was chosen from the data.</param>
internal sealed record DuplicateRun(double Threshold, bool ThresholdChosen, RowLayout Layout, long RowCount, KeepRule Keep)
{
    private const int MostCarriers = 1000;

    private static readonly ConditionalWeakTable<PSObject, DuplicateRun> Runs = [];

    // Copies of the record count together.
    private readonly StrongBox<long> _written = new();

    public IReadOnlyList<string> Files { get; init; } = [];

    /// <summary>Null where ids are row numbers.</summary>
    public string? IdColumn { get; init; }

    public IReadOnlyList<string> GroupBy { get; init; } = [];

    public string? Store { get; init; }

    public DedupOptions Options { get; init; } = new();

    public IReadOnlyList<ColumnUse> Columns { get; init; } = [];

    /// <summary>The run in memory, which can explain its pairs; null by cosine.</summary>
    public FieldRun? Fields { get; init; }

    public bool IsByFields { get => field || Fields is not null; init; }

    /// <summary>Whether the threshold goes to the information stream, as one does that nobody gave.</summary>
    public bool TellsThreshold { get; init; }

    public string Summary { get; init; } = "";

    /// <summary>Whether the summary is on the screen already.</summary>
    public bool WasTold { get; init; }

    /// <summary>The name of the output's MatchProbability, which gives way to an input column.</summary>
    public string ProbabilityName { get; init; } = Groups.ProbabilityColumn;

    /// <summary>The columns that output adds to a row, to say where it stands.</summary>
    public string[] StandingColumns => IsByFields ? [.. Groups.Columns, ProbabilityName] : Groups.Columns;

    public bool IsJoin { get; init; }

    public IReadOnlyList<string> ReferenceFiles { get; private init; } = [];

    public long ReferenceRowCount { get; private init; }

    /// <summary>How many rows of a join's first input have a match.</summary>
    public long MatchedRowCount { get; private init; }

    public MatchInput? JoinInput { get; init; }

    /// <summary>Those of a join, with each row numbered within its own input.</summary>
    public IReadOnlyList<Pair> Matches { get; init; } = [];

    /// <summary>See <see cref="GivenSettings"/>.</summary>
    public string Given { get; private init; } = "";

    public int PipelinePosition { get; private init; }

    /// <summary>Whether the output is a file, or of a kind that no report can read.</summary>
    public bool WritesElsewhere { get; private init; }

    /// <summary>How many rows have gone down the pipeline.</summary>
    public long WrittenCount => _written.Value;

    public bool GaveNothing => WrittenCount == 0 && !WritesElsewhere;

    /// <summary>Null for a row that has been copied or serialized.</summary>
    public static DuplicateRun? Of(PSObject row) => Runs.TryGetValue(row, out DuplicateRun? run) ? run : null;

    /// <summary>A run that had nothing to compare.</summary>
    public static DuplicateRun OfNothing(IReadOnlyList<string> files) =>
        new(double.NaN, false, new(RowKind.Text, [], 0), 0, KeepRule.First) { Files = files };

    /// <summary>A join in which one input has no rows.</summary>
    public static DuplicateRun OfEmptyJoin(RowTable first, RowTable reference) => OfNothing(FilesOf(first)) with
    {
        IsJoin = true,
        RowCount = first.Count,
        ReferenceFiles = FilesOf(reference),
        ReferenceRowCount = reference.Count,
    };

    /// <param name="fields">Null by cosine.</param>
    public static DuplicateRun OfJoin(MatchInput input, FieldRun? fields, Joiner joiner, List<Pair> matches) =>
        OfEmptyJoin(input.First, input.Reference!) with
        {
            Threshold = joiner.Threshold ?? double.NaN,
            Layout = input.Rows.Layout!,
            IdColumn = input.Reference!.Batches[0].IdColumn is null ? null : input.First.Batches[0].IdColumn,
            Columns = joiner.Columns,
            Fields = fields,
            JoinInput = input,
            Matches = matches,
            MatchedRowCount = matches.DistinctBy(pair => pair.Row).Count(),
        };

    public static string ThresholdMessage(double threshold, RowKind kind, bool isByFields = false)
    {
        string value = InvariantText.Of(threshold);
        string aim = isByFields ? "match by that cosine instead of by fields" : "pin it";
        return isByFields || kind == RowKind.Text
            ? $"Threshold {value} was chosen from the data. To {aim}, pass -Threshold {value}."
            : $"Threshold {value} is the default for vectors. To change it, pass -Threshold.";
    }

    /// <summary>Adds what the call says, and tells any report that is waiting further down the pipeline.</summary>
    public DuplicateRun Publish(InvocationInfo call)
    {
        DuplicateRun run = this with
        {
            IsByFields = IsByFields,
            Given = GivenSettings.Of(call),
            PipelinePosition = call.PipelinePosition,
            WritesElsewhere = call.BoundParameters.ContainsKey("OutFile")
                || $"{call.BoundParameters.GetValueOrDefault("Return")}".ToUpperInvariant() is "PAIRS" or "UNIQUE" or "MERGED",
        };
        RunWatch.Tell(run);
        return run;
    }

    public PSObject Attach(PSObject row)
    {
        _written.Value++;
        Runs.Add(row, this);
        return row;
    }

    /// <summary>
    /// As <see cref="Attach"/> for the first rows only, which is enough for a report and spares the rest the cost.
    /// </summary>
    public PSObject AttachToFirst(PSObject row)
    {
        if (++_written.Value <= MostCarriers)
        {
            Runs.Add(row, this);
        }

        return row;
    }

    private static string[] FilesOf(RowTable rows) =>
        [.. rows.Batches.Select(batch => batch.File).OfType<string>().Distinct()];
}
