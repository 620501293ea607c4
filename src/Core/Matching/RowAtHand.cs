using SignFull.Core.Features;

namespace SignFull.Core.Matching;

/// <summary>A row whose values are known, as a judge has read it.</summary>
internal readonly record struct RowAtHand(RowVector Vector);
