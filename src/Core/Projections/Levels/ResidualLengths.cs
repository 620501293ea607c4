namespace SignFull.Core.Projections.Levels;

/// <summary>The squared length of a row less a centroid: within the coded directions, and outside them.</summary>
internal readonly record struct ResidualLengths(float Inside, float Outside);
