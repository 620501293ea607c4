using SignFull.Core.Matching.Grouping;
using SignFull.Core.Records;

namespace SignFull.Cmdlets;

/// <summary>
/// Where <see cref="DuplicateWriter"/> sends what it lists: to the pipeline, or to a file.
/// One run writes one kind of thing.
/// </summary>
internal interface IDuplicateOutput : IDisposable
{
    /// <summary>The input's, as a merged record has them.</summary>
    IReadOnlyList<string> Columns { get; }

    void WriteOriginal(RowBatch batch, int row);

    /// <param name="standing">A value for each of <see cref="Groups.Columns"/>, and then the probability.</param>
    void WriteRow(RowBatch batch, int row, params ReadOnlySpan<object?> standing);

    /// <summary>
    /// Writes a keeper that is only in the store, with the columns of a row that is one of its duplicates.
    /// </summary>
    void WriteOutside(OutsideKeeper keeper, RowBatch batch, int row, params ReadOnlySpan<object?> standing);

    /// <summary>Writes a merged record in the place of its keeper, which is the row.</summary>
    void WriteMerged(RowBatch batch, int row, object?[] values);

    void WritePair(DuplicatePair pair);

    void Finish();
}
