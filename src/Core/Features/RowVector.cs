namespace SignFull.Core.Features;

/// <summary>One row of a batch of vectors.</summary>
internal readonly record struct RowVector(VectorBatch Batch, int Row)
{
    public double Cosine(RowVector other) => Batch.Cosine(Row, other.Batch, other.Row);
}
