using SignFull.Core.Common;
using static SignFull.Core.Evaluation.HtmlPage;

namespace SignFull.Core.Evaluation;

/// <summary>The page on which a person checks duplicates. The summary is plain HTML; the scripts draw the rest.</summary>
internal static class ReviewPage
{
    private static readonly string[] Scripts = ["report.js", "difference.js", "decisions.js", "histogram.js", "columns.js", "group.js", "review.js"];

    public static void Write(string path, IReadOnlyList<string> columns, ReviewGroup[] groups, ReviewSettings settings, Work work)
    {
        string summary = Summary(Counts(groups, settings), settings.Listed, settings.Notes);
        if (groups.Length == 0)
        {
            new HtmlPage(settings.Title, "There are no duplicates to review.", [], []).Write(path, writer => writer.Write(summary));
            return;
        }

        const string Subtitle = "Each row under a keeper was judged a duplicate of it. Mark those that are not, then save your decisions.";
        new HtmlPage(settings.Title, Subtitle, ["review.css"], Scripts).Write(path, writer =>
        {
            writer.Write($"<div class=\"overview\">\n{summary}{Resource("scores.html")}</div>\n{Resource("groups.html")}");
            writer.Write("<script id=\"data\" type=\"application/json\">");
            writer.Flush();
            ReviewData.Write(writer.BaseStream, columns, groups, settings, work);
            writer.Write("</script>\n");
        });
    }

    private static IEnumerable<(string, string)> Counts(ReviewGroup[] groups, ReviewSettings settings)
    {
        if (settings.RowsRead is { } rows)
        {
            yield return ("Rows read", Number(rows));
        }

        yield return ("Duplicates", Number(groups.Sum(group => (long)group.Duplicates.Count)));
        yield return ("Groups", Number(groups.Length));
        if (groups.Length > 0)
        {
            yield return ("Largest group", Number(groups.Max(group => group.Duplicates.Count) + 1));
        }
    }
}
