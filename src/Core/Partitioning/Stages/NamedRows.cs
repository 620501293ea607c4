using SignFull.Core.Common;
using SignFull.Core.Matching;
using SignFull.Core.Matching.Decisions;
using SignFull.Core.Partitioning.Routes;
using SignFull.Core.Records;

namespace SignFull.Core.Partitioning.Stages;

/// <summary>
/// What the stages before Group must know of decisions: which rows to look out for, and which to
/// keep from their repeats.
/// </summary>
internal static class NamedRows
{
    /// <summary>
    /// By cosine, exceptions alone need no list of rows: they are looked up by id wherever they matter.
    /// </summary>
    public static HashSet<string> IdsOf(WorkFolder folder)
    {
        var decided = folder.Settings.Decision.SelectMany(line => new[] { line.Id, line.OtherId });
        bool needsRows = folder.IsByFields || folder.Settings.Decision.Count > 0;
        return needsRows ? [.. decided, .. folder.Settings.Exception.SelectMany(ids => ids)] : [];
    }

    /// <summary>The rows that must not be collapsed with their repeats.</summary>
    /// <param name="named">Rising.</param>
    public static IEnumerable<long> StandingAlone(WorkFolder folder, NamedRow[] named, Work work)
    {
        var rows = new RowTable();
        rows.Add(RowBatch.FromText(["Id"], named.Select(row => new[] { row.Id }), idColumn: "Id"));

        // The Group stage binds the decisions again, and gives the warnings.
        (DedupOptions options, Work quiet) = (folder.Options, new(token: work.Token));
        if (!folder.IsByFields)
        {
            PairExceptions parted = new CosineDecisions(rows, options, quiet).Exceptions!;
            return named.Where(row => parted.Names(row.Id)).Select(row => row.Row);
        }

        List<Answer> answers = DecisionBinder.Bind(MatchInput.Of(rows), options.Decisions, options.Exceptions, quiet);
        return FieldRun.Parted(answers, [.. named.Select(row => RowSketch.Widen(row.Content))])
            .Order().Select(at => named[at].Row);
    }
}
