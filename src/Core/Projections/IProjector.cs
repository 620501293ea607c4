using SignFull.Core.Features;

namespace SignFull.Core.Projections;

/// <summary>A linear map from rows to k numbers. It is immutable, and a row's result does not depend on the rows beside it.</summary>
internal interface IProjector
{
    /// <summary>Overwrites y, which is count x k, row-major.</summary>
    void Project(VectorBatch rows, int start, int count, Span<float> y);
}
