namespace SignFull.Core.Records.Cells;

/// <summary>The vectors of a batch. Row r is entries Starts[r] to Starts[r + 1] of Values and, if sparse, of Indices.</summary>
internal sealed record NumberRows(double[] Values, int[] Starts, uint[]? Indices = null);
