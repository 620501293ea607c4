using SignFull.Core.Matching;
using SignFull.Core.Matching.Grouping;
using SignFull.Core.Matching.Joining;
using SignFull.Core.Records;

namespace SignFull.Core.Evaluation;

/// <summary>Where a column of a run's output came from.</summary>
/// <param name="Name">In the input, since the output renames a column whose name is taken.</param>
internal sealed record SourceColumn(string OutputName, string Name, bool IsReference)
{
    /// <summary>What a join puts before the name of a reference column that the input has too.</summary>
    public const string ReferencePrefix = "Reference";

    // QueryId, MatchId and the two scores end each line of a join.
    private const int AddedByJoin = 4;

    /// <summary>Every column of the run's inputs.</summary>
    public static SourceColumn[] Of(MatchInput input)
    {
        RowBatch last = input.First.Batches[^1];
        if (input.Reference is null)
        {
            SourceColumn Own(string name) => new(Groups.OutputName(name, last.InputColumns), name, false);
            return [.. last.InputColumns.Select(Own)];
        }

        string[] names = [.. new JoinTable(input.First, input.Reference, JoinKind.Inner).Columns.SkipLast(AddedByJoin)];
        int own = last.InputColumns.Count + (last.IsOneOfSeveralFiles ? 1 : 0);
        return [.. Side(names[..own], last, false), .. Side(names[own..], input.Reference.Batches[^1], true)];

        static IEnumerable<SourceColumn> Side(string[] names, RowBatch batch, bool isReference) =>
            names.Select((name, at) =>
                new SourceColumn(name, batch.InputColumns.ElementAtOrDefault(at) ?? name, isReference));
    }

    /// <summary>
    /// One for each piped column. In a join, a column that the run did not write goes with the match.
    /// </summary>
    public static SourceColumn[] Of(IReadOnlyList<string> names, ReviewGroup[] groups, ReviewSettings settings)
    {
        if (settings.Input is null && settings.IsJoin)
        {
            return OfSavedJoin(names, groups);
        }

        ILookup<string, SourceColumn> known = (settings.Input is null ? [] : Of(settings.Input))
            .ToLookup(column => column.OutputName, StringComparer.OrdinalIgnoreCase);
        SourceColumn SourceOf(string name) =>
            known[name].FirstOrDefault() ?? PathOf(name) ?? new(name, name, settings.IsJoin);
        return [.. names.Select(SourceOf)];

        SourceColumn? PathOf(string name) => known[name.Split('.')[0]].FirstOrDefault() is { } root
            ? new(name, root.Name + name[root.OutputName.Length..], root.IsReference)
            : null;
    }

    /// <summary>The output's names for the dotted paths under it or, if it has none, for itself.</summary>
    public IEnumerable<string> Paths(MatchInput input) => (IsReference ? input.Reference! : input.First).Batches
        .SelectMany(batch => batch.Paths().Select(batch.NameOf))
        .Where(path => path.StartsWith(Name + ".", StringComparison.OrdinalIgnoreCase))
        .Select(path => OutputName + path[Name.Length..])
        .DefaultIfEmpty(OutputName);

    /// <summary>
    /// A saved join does not say where the reference's columns start. That is taken to be at its id, or at the
    /// first one that was renamed for a clash. With neither, every value goes with the match.
    /// </summary>
    private static SourceColumn[] OfSavedJoin(IReadOnlyList<string> names, ReviewGroup[] groups)
    {
        int start = Enumerable.Range(0, names.Count).Skip(1)
            .FirstOrDefault(at => Clashed(at) is not null || HoldsMatchIds(at));
        return [.. names.Select((name, at) => new SourceColumn(name, Clashed(at) ?? name, IsReference: at >= start))];

        string? Clashed(int at) =>
            names.Take(at)
                .FirstOrDefault(name => names[at].Equals(ReferencePrefix + name, StringComparison.OrdinalIgnoreCase));

        bool HoldsMatchIds(int at) => groups.SelectMany(group => group.Others).All(match => match.Cell(at) == match.Id);
    }
}
