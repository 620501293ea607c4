using System.Management.Automation;
using System.Runtime.CompilerServices;
using SignFull.Core.Matching;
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

    /// <summary>Null for a row that has been copied or serialized.</summary>
    public static DuplicateRun? Of(PSObject row) => Runs.TryGetValue(row, out DuplicateRun? run) ? run : null;

    public static string ThresholdMessage(double threshold, RowKind kind) => kind == RowKind.Text
        ? FormattableString.Invariant($"Threshold {threshold} was chosen from the data. To pin it, pass -Threshold {threshold}.")
        : FormattableString.Invariant($"Threshold {threshold} is the default for vectors. To change it, pass -Threshold.");

    public PSObject Attach(PSObject row)
    {
        Runs.Add(row, this);
        return row;
    }
}
