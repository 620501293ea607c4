using ScottPlot;
using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Estimators;
using SignFull.Core.Search;
using static SignFull.Papers.TheoryCharts;

namespace SignFull.Papers;

/// <summary>The asymmetric paper's figure 3: how often the best estimate is the true nearest neighbour.</summary>
internal static class Neighbors
{
    // Each seed takes the next run of rows as its queries.
    private const int Seeds = 4;
    private const int Queries = 200;

    private static readonly int[] _counts = [64, 128, 256, 512];

    public static void Run(string dataFolder, string chartFolder)
    {
        (Coding, Coding?)[] againstRows = [(Lloyd(1), null), (Lloyd(2), null), (Lloyd(4), null), (Coding.Full, null)];
        (Coding, Coding?)[] againstSketches = [(Lloyd(1), Lloyd(1)), (Lloyd(1), Lloyd(2)), (Lloyd(2), Lloyd(2)), (Lloyd(2), Lloyd(4))];
        var figure = new Figure(3);
        Table.Start("Data", "Mean cosine", "Mean 1-NN cosine", "Estimator", "1-NN recovered at k = 256");
        foreach (string name in (string[])["arcene", "basehock", "coil20"])
        {
            var data = new DataSet(dataFolder, name);
            float[][] exact = data.Cosines(data.Count);
            float[] best = [.. exact.Select((cosines, query) => cosines.Where((_, row) => row != query).Max())];
            double mean = exact.Average(cosines => (cosines.Sum() - 1) / (data.Count - 1));
            foreach ((EstimatorKind kind, (Coding Stored, Coding? Query)[] pairs) in
                new[] { (EstimatorKind.Linear, againstRows), (EstimatorKind.Normalized, againstRows), (EstimatorKind.Normalized, againstSketches) })
            {
                Panel panel = figure.Add($"{name}: {kind}, {(pairs == againstRows ? "row" : "sketch")} as query", "Projections k", "1-NN recovered").LogX(_counts);
                List<string> cells = [];
                foreach ((int colour, (Coding stored, Coding? query)) in pairs.Index())
                {
                    string label = stored == Coding.Full ? "Full" : query is null ? $"{stored.Bits}-bit" : $"{stored.Bits} against {query.Bits}";
                    double[] shares = [.. _counts.Select(k => Enumerable.Range(0, Seeds).Average(seed => Recovered(data, exact, best, new(DataSet.Gaussian(k, seed), stored), query, kind)))];
                    panel.Line(label, colour, _counts.Select((k, i) => ((double)k, shares[i])));
                    cells.Add($"{label}: {shares[Array.IndexOf(_counts, 256)]:F2}");
                }

                panel.RangeY(0, 1).Legend(name != "arcene" ? null : kind == EstimatorKind.Linear || pairs == againstSketches ? Alignment.UpperLeft : Alignment.LowerRight);
                Table.Row(name, $"{mean:F3}", $"{best.Average():F3}", $"{kind}", string.Join(", ", cells));
            }
        }

        figure.Save(chartFolder, "neighbours");
    }

    private static double Recovered(DataSet data, float[][] exact, float[] best, Sketcher sketcher, Coding? query, EstimatorKind kind)
    {
        var work = new Work();
        var set = new SketchSet(sketcher);
        set.Add(sketcher.Sketch(data.Rows, work));
        int count = Math.Min(Queries, data.Count), start = (int)sketcher.Matrix.Seed % (data.Count / count) * count;
        Hit[][] found = new SketchSearch(set, Estimator.Create(sketcher, query, kind), new SearchOptions { Top = 2 }).Search(data.Rows, start, count, work);

        // A row that ties with the nearest is as good.
        return found.Select((hits, i) => exact[start + i][hits.First(hit => hit.Index != start + i).Index] >= best[start + i] - 1e-6 ? 1 : 0).Average();
    }
}
