using ScottPlot;
using SignFull.Papers;

namespace SignFull.Training;

/// <summary>Prints the tables of docs/matching.md, and draws its chart.</summary>
internal static class Report
{
    public static void Write(SetResult[] results, string chartFolder)
    {
        var figure = new Figure(2);
        foreach (bool isJoin in (bool[])[false, true])
        {
            SetResult[] trained = Array.FindAll(results, result => result.IsJoin == isJoin && !result.IsLeftOut);
            SetResult[] leftOut = Array.FindAll(results, result => result.IsJoin == isJoin && result.IsLeftOut);
            Panel panel = figure.Add(isJoin ? "Joins" : "Duplicates in one file", "Answers", "Mean F1")
                .Legend(Alignment.LowerRight);
            WriteSets(trained, leftOut);
            foreach ((string name, int colour,
                SetResult[] sets) in new[] { ("Shipped weights", 1, trained), ("Set left out", 2, leftOut) })
            {
                if (sets.Length > 0)
                {
                    panel.Line(name, colour,
                        sets[0].F1.Keys.Select(count => ((double)count, sets.Average(set => set.F1[count]))));
                    WriteMeans(name, sets);
                }
            }

            panel.RangeY(0.7, 0.95);
        }

        figure.Save(chartFolder, "answers");
    }

    private static void WriteSets(SetResult[] trained, SetResult[] leftOut)
    {
        Table.Start("Set", "F1", "Left out", "50 answers", "Left out, 50 answers", "Flagged", "Left out, flagged");
        foreach (SetResult set in trained)
        {
            SetResult? stranger = Array.Find(leftOut, other => other.Set == set.Set);
            Table.Row(set.Set, $"{set.F1[0]:0.000}", $"{stranger?.F1[0]:0.000}", $"{set.F1[50]:0.000}",
                $"{stranger?.F1[50]:0.000}",
                $"{set.Flagged:0.00%}", $"{stranger?.Flagged:0.00%}");
        }
    }

    private static void WriteMeans(string name, SetResult[] sets)
    {
        Table.Start([name, .. sets[0].F1.Keys.Select(count => $"{count} answers"), "50, every tenth wrong"]);
        IEnumerable<double> means = sets[0].F1.Keys.Select(count => sets.Average(set => set.F1[count]));
        Table.Row(["Mean F1", .. means.Append(sets.Average(set => set.F1WithSlips)).Select(mean => $"{mean:0.000}")]);

        // Each set counts once, or the largest would decide. One with a handful of pairs in a band says nothing of it.
        var bands = sets.SelectMany(set => set.Calibration).Where(band => band.Pairs >= 20)
            .GroupBy(band => band.Probability).OrderBy(band => band.Key).ToArray();
        Table.Start(["Probability about", .. bands.Select(band => $"{band.Key:0.0}")]);
        Table.Row(["Share right",
            .. bands.Select(band => $"{band.Average(set => (double)set.Right / set.Pairs):0.00}")]);
    }
}
