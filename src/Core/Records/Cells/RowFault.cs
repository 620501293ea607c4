namespace SignFull.Core.Records.Cells;

/// <summary>Why one row cannot be compared.</summary>
/// <param name="Detail">Sentences that follow the row's place in the message.</param>
/// <param name="Column">The source column at fault, or -1.</param>
internal sealed record RowFault(int Row, string Id, string Detail, int Column = -1)
{
    /// <summary>A value in quotes, cut to a length that suits a message.</summary>
    public static string Quote(ReadOnlySpan<char> value) => value.Length <= 60 ? $"'{value}'" : $"'{value[..57]}...'";
}
