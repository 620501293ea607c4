using System.Management.Automation;
using System.Runtime.CompilerServices;
using SignFull.Core.Matching;
using SignFull.Core.Matching.Columns;
using SignFull.Core.Matching.Grouping;
using SignFull.Core.Records;

namespace SignFull.Cmdlets;

/// <summary>The settings and counts behind Find-NearDuplicate's output. They travel beside its rows, so that they never become columns of an export.</summary>
/// <param name="ThresholdChosen">Whether the threshold was chosen from the data.</param>
internal sealed record DuplicateRun(double Threshold, bool ThresholdChosen, RowLayout Layout, long RowCount, KeepRule Keep)
{
    private static readonly ConditionalWeakTable<PSObject, DuplicateRun> Runs = [];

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

    /// <summary>Null for a row that has been copied or serialized.</summary>
    public static DuplicateRun? Of(PSObject row) => Runs.TryGetValue(row, out DuplicateRun? run) ? run : null;

    public static string ThresholdMessage(double threshold, RowKind kind, bool isByFields = false) =>
        isByFields ? FormattableString.Invariant($"Threshold {threshold} was chosen from the data. To match by that cosine instead of by fields, pass -Threshold {threshold}.")
        : kind == RowKind.Text ? FormattableString.Invariant($"Threshold {threshold} was chosen from the data. To pin it, pass -Threshold {threshold}.")
        : FormattableString.Invariant($"Threshold {threshold} is the default for vectors. To change it, pass -Threshold.");

    public PSObject Attach(PSObject row)
    {
        Runs.Add(row, this);
        return row;
    }
}
