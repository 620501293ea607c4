using SignFull.Core.Common;
using static SignFull.Core.Evaluation.HtmlPage;

namespace SignFull.Core.Evaluation;

/// <summary>The page on which a person checks matches. The summary is plain HTML; the scripts draw the rest.</summary>
internal static class ReviewPage
{
    private static readonly string[] Scripts =
    [
        "dom.js", "report.js", "difference.js", "decisions.js", "decision-file.js", "histogram.js", "columns.js",
        "values.js", "reasons.js", "choices.js", "group.js", "review.js",
    ];

    public static void Write(string path, Review review, Work work)
    {
        ReviewSettings settings = review.Settings;
        var counts = Counts(review).Select(count => (count.Name, Number(count.Value)));
        string summary = Summary(counts, settings.Listed, settings.Notes);
        if (review.Groups.Length == 0 && review.NearMisses is null or [])
        {
            new HtmlPage(settings.Title, settings.WhenEmpty, [], []).Write(path, writer => writer.Write(summary));
            return;
        }

        new HtmlPage(settings.Title, Subtitle(review), ["review.css"], Scripts).Write(path, writer =>
        {
            writer.Write($"<div class=\"overview\">\n{summary}{Resource("scores.html")}</div>\n{Resource("groups.html")}");
            writer.Write("<script id=\"data\" type=\"application/json\">");
            writer.Flush();
            ReviewData.Write(writer.BaseStream, review, work);
            writer.Write("</script>\n");
        });
    }

    private static string Subtitle(Review review) => review switch
    {
        { Groups: [] } =>
            $"{review.Settings.WhenEmpty} The pairs below came closest: mark any that are the same, then save.",
        { Settings.IsJoin: true } =>
            "Each input row stands above its match. Correct what is wrong, then save your decisions.",
        _ => "Each row under a keeper was judged the same as it. Correct what is wrong, then save your decisions.",
    };

    private static List<(string Name, long Value)> Counts(Review review)
    {
        List<(string, long)> counts = [.. review.Settings.Counts];
        long others = review.Groups.Sum(group => (long)group.Others.Count);
        if (review.Settings.IsJoin)
        {
            // A run that is at hand has given its own.
            return counts.Count > 0 ? counts : [("Rows with a match", review.Groups.Length), ("Matches", others)];
        }

        counts.AddRange([("Duplicates", others), ("Groups", review.Groups.Length)]);
        if (review.Groups.Length > 0)
        {
            counts.Add(("Largest group", review.Groups.Max(group => group.Others.Count) + 1));
        }

        return counts;
    }
}
