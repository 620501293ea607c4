using ScottPlot;
using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Estimators;

namespace SignFull.Papers;

/// <summary>
/// The sign-full paper's precision and recall. It ranks each query's matches, where every closed-form sign-full estimator
/// gives one order; they differ only when all pairs are ranked together, as a threshold does. Both are drawn.
/// </summary>
internal static class Retrieval
{
    private const int Seeds = 4;
    private const int Bins = 2000;

    private static readonly EstimatorKind[] _kinds = [EstimatorKind.Collision, EstimatorKind.MismatchNormalized, EstimatorKind.Normalized];

    public static void Run(string dataFolder, string chartFolder)
    {
        Table.Start("Data", "Relevant from", "Pairs", "k", "By query: Collision", "By query: sign-full", "Pooled: Collision", "Pooled: MismatchNormalized", "Pooled: Normalized");
        foreach ((string name, int queries, double[] levels) in new[] { ("mnist10k", 300, new[] { 0.9, 0.8 }), ("rcv1-1500", 1500, [0.9, 0.6]) })
        {
            var data = new DataSet(dataFolder, name);
            float[][] exact = data.Cosines(Math.Min(queries, data.Count));
            var figure = new Figure(2);
            foreach (double level in levels)
            {
                foreach (int k in (int[])[50, 100])
                {
                    Panel panel = figure.Add($"{name}, cosine {level} or more, k = {k}", "Recall", "Precision").Legend(k == 100 && level == levels[0] ? Alignment.LowerLeft : null);
                    var curves = _kinds.Select(kind => Measure(data, exact, level, k, kind)).ToArray();
                    panel.Line("By query: Collision", 0, curves[0].ByQuery, dashed: true);
                    panel.Line("By query: either sign-full", 1, curves[1].ByQuery, dashed: true);
                    for (int i = 0; i < _kinds.Length; i++)
                    {
                        panel.Line($"Pooled: {_kinds[i]}", i, curves[i].Pooled);
                    }

                    panel.RangeY(0, 1.02);
                    Table.Row([name, $"{level}", $"{exact.Sum(row => row.Count(cosine => cosine >= level) - 1):N0}", $"{k}",
                        Area(curves[0].ByQuery), Area(curves[1].ByQuery), .. curves.Select(curve => Area(curve.Pooled))]);
                }
            }

            figure.Save(chartFolder, $"retrieval-{name}");
        }
    }

    private static string Area((double Recall, double Precision)[] curve) =>
        $"{curve.Select((point, i) => point.Precision * (point.Recall - (i == 0 ? 0 : curve[i - 1].Recall))).Sum():F2}";

    private static ((double, double)[] ByQuery, (double, double)[] Pooled) Measure(DataSet data, float[][] exact, double level, int k, EstimatorKind kind)
    {
        int others = data.Count - 1, judged = 0;
        double[] precision = new double[others], recall = new double[others], all = new double[Bins], relevant = new double[Bins], negated = new double[others];
        bool[] isRelevant = new bool[others];
        for (int seed = 1; seed <= Seeds; seed++)
        {
            var sketcher = new Sketcher(DataSet.Gaussian(k, seed), Coding.Sign);
            var estimator = Estimator.Create(sketcher, null, kind);
            byte[] codes = sketcher.Sketch(data.Rows, new Work());
            float[] y = sketcher.Matrix.Project(data.Rows, new Work());
            for (int query = 0; query < exact.Length; query++)
            {
                QueryScorer scorer = estimator.ForQuery(data.Rows, query, y.AsSpan(query * k, k));
                for (int i = 0; i < others; i++)
                {
                    int row = i < query ? i : i + 1;
                    (negated[i], isRelevant[i]) = (-scorer.Estimate(codes.AsSpan(row * sketcher.ByteCount)), exact[query][row] >= level);
                    int bin = Math.Clamp((int)((1.5 + negated[i]) / 3 * Bins), 0, Bins - 1);
                    all[bin]++;
                    relevant[bin] += isRelevant[i] ? 1 : 0;
                }

                int wanted = isRelevant.AsSpan().Count(true);
                if (wanted > 0)
                {
                    judged++;
                    Array.Sort(negated, isRelevant);
                    for (int top = 0, found = 0; top < others; top++)
                    {
                        found += isRelevant[top] ? 1 : 0;
                        precision[top] += (double)found / (top + 1);
                        recall[top] += (double)found / wanted;
                    }
                }
            }
        }

        for (int bin = 1; bin < Bins; bin++)
        {
            (all[bin], relevant[bin]) = (all[bin] + all[bin - 1], relevant[bin] + relevant[bin - 1]);
        }

        // The first few pooled pairs give a precision that is all noise.
        return ([.. recall.Zip(precision, (r, p) => (r / judged, p / judged))],
            [.. relevant.Zip(all).Where(sums => sums.Second >= 30).Select(sums => (sums.First / relevant[^1], sums.First / sums.Second))]);
    }
}
