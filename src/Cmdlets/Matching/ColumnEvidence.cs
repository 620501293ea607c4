using SignFull.Core.Matching;
using SignFull.Core.Matching.Evidence;

namespace SignFull;

/// <summary>What one column says about two rows.</summary>
public sealed class ColumnEvidence
{
    internal ColumnEvidence(Reason reason) => (Column, Left, Right, Agreement, Evidence) = reason;

    public string Column { get; }

    public string Left { get; }

    public string Right { get; }

    public string Agreement { get; }

    /// <summary>In bits: each doubles the odds of a match or, if negative, halves them.</summary>
    public double Evidence { get; }

    public override string ToString() => FormattableString.Invariant($"{Column} {Evidence:+0.0;-0.0;0}");
}
