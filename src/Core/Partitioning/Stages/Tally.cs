namespace SignFull.Core.Partitioning.Stages;

/// <summary>The outcome of a search.</summary>
/// <param name="GroupCount">The keepers that have duplicates.</param>
internal readonly record struct Tally(double Threshold, long RowCount, long DuplicateCount, long GroupCount);
