using SignFull.Core.Features;
using SignFull.Core.Matching.Columns;

namespace SignFull.Core.Matching;

/// <summary>A row whose values are known, as a judge has read it.</summary>
/// <param name="Fields">Null before a judge that reads no columns.</param>
internal readonly record struct RowAtHand(RowVector Vector, FieldRow? Fields = null);
