using System.Text.RegularExpressions;
using SignFull.Core.Matching.Grouping;

namespace SignFull.Cmdlets;

/// <summary>The properties that say where a piped row stands. One that these rows cannot have is null.</summary>
/// <param name="HeadId">The keeper's id, or that of the input row in a join.</param>
internal sealed partial record VerdictColumns(string Id, string HeadId, string? IsDuplicate, string? StandardError)
{
    public const string Similarity = nameof(Similarity);

    private static readonly VerdictColumns OfGroups = new("RowId", "KeeperId", "IsDuplicate", "StandardError");
    private static readonly VerdictColumns OfJoin = new("MatchId", "QueryId", null, null);

    /// <summary>Those of either kind of output.</summary>
    public static string[] All => [.. Groups.Columns, Groups.ProbabilityColumn, OfJoin.Id, OfJoin.HeadId];

    public string? Probability { get; private init; }

    public bool IsJoin => HeadId == OfJoin.HeadId;

    public string[] Required => [Id, HeadId, Similarity];

    /// <summary>
    /// From the properties of the first row. A run adds its own after those of its input, which may be
    /// the output of another run, so the later ones count.
    /// </summary>
    public static VerdictColumns Of(List<string> names)
    {
        int Place(string name) => names.FindIndex(other => other.Equals(name, StringComparison.OrdinalIgnoreCase));

        int lastId = Math.Max(Place(OfGroups.HeadId), Place(OfJoin.Id));
        string? probability = names.Skip(lastId).LastOrDefault(ProbabilityName().IsMatch);

        // -Return Pairs has the ids and scores of a join, and no text.
        string?[] added = [.. OfJoin.Required, OfGroups.StandardError, probability];
        bool hasText = names.Except(added, StringComparer.OrdinalIgnoreCase).Any();
        bool isJoin = Place(OfJoin.Id) > Place(OfGroups.HeadId) && probability is not null && hasText;
        return (isJoin ? OfJoin : OfGroups) with { Probability = probability };
    }

    // It takes a number where the input has a column of its name.
    [GeneratedRegex($@"^{Groups.ProbabilityColumn}(_\d+)?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex ProbabilityName();
}
