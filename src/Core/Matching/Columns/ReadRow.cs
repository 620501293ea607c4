using SignFull.Core.Records;

namespace SignFull.Core.Matching.Columns;

/// <summary>A row that has been read, and where its cells are. A row that is much like it can share its fields.</summary>
internal readonly record struct ReadRow(RowBatch Batch, int Row, FieldRow Fields);
