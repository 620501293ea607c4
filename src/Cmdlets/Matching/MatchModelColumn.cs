using SignFull.Core.Features.Text.Cleaning;
using SignFull.Core.Matching;

namespace SignFull;

/// <summary>What a model makes of one column.</summary>
public sealed class MatchModelColumn
{
    internal MatchModelColumn(ColumnUse column)
    {
        Column = column.Name;
        Kind = column.Kind;
        Use = column.IsCompared ? "Compared" : "Ignored";
        Reason = column.Reason;
        Weight = column.IsCompared ? column.Weight : 0;
        Bits = column.Bits;
        Fillers = [.. column.Fillers];
    }

    public string Column { get; }

    public string Kind { get; }

    /// <summary>Compared or Ignored.</summary>
    public string Use { get; }

    public string Reason { get; }

    /// <summary>The factor from -Weight; 0 for an ignored column.</summary>
    public double Weight { get; }

    /// <summary>How rare it is for two rows to have the same value: once in 2 to this power.</summary>
    public double Bits { get; }

    /// <summary>Some of the values that count as blank.</summary>
    public string[] Fillers { get; }

    public override string ToString() => Column;
}
