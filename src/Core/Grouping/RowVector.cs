using SignFull.Core.Features;
using SignFull.Core.Records;

namespace SignFull.Core.Grouping;

internal readonly record struct RowVector(VectorBatch Batch, int Row)
{
    public double Cosine(RowVector other) => Batch.Cosine(Row, other.Batch, other.Row);
}
