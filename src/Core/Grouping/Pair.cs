namespace SignFull.Core.Grouping;

/// <summary>Two rows that meet the threshold, the later one first.</summary>
internal readonly record struct Pair(int Row, int EarlierRow, double Similarity);
