namespace SignFull.Core.Records.Cells;

/// <summary>The vectors of a batch. Row r is entries Starts[r] to Starts[r + 1] of Values and, if sparse, of Indices.</summary>
internal sealed record NumberRows(double[] Values, int[] Starts, uint[]? Indices = null)
{
    /// <summary>What a row with no entries stands for: zeros, if the rows are dense.</summary>
    public double[] Blank { get; init; } = [];

    public ReadOnlySpan<double> Row(int row) => Starts[row] == Starts[row + 1] ? Blank : Values.AsSpan(Starts[row]..Starts[row + 1]);
}
