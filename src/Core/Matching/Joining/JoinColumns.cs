using SignFull.Core.Matching.Columns;

namespace SignFull.Core.Matching.Joining;

/// <summary>What the call says of a join's columns.</summary>
/// <param name="AreListed">Whether it lists the columns of both inputs, so that all are meant to be compared.</param>
/// <param name="Fields">Columns that it insists on are never left out as keys.</param>
internal sealed record JoinColumns(bool AreListed, FieldOptions Fields);
