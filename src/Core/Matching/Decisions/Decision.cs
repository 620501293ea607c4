namespace SignFull.Core.Matching.Decisions;

/// <summary>One line of a decision file.</summary>
/// <param name="Id">RowId or QueryId. In a join, a row of the first input.</param>
/// <param name="OtherId">KeeperId or MatchId.</param>
internal sealed record Decision(string Id, string OtherId, bool IsSame)
{
    /// <summary>Whether the other row is to be the keeper of its group.</summary>
    public bool KeepsOther { get; init; }

    /// <summary>The file and row, for messages.</summary>
    public string Place { get; init; } = "";
}
