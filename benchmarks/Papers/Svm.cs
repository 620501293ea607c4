using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using ScottPlot;
using SignFull.Core.Codings;
using SignFull.Core.Common;

namespace SignFull.Papers;

/// <summary>The coding paper's section 6: LIBLINEAR on the rows that Export-SketchFeature writes, half to train and half to test.</summary>
internal static class Svm
{
    private static readonly int[] _counts = [16, 64, 256];

    // As in the paper, each point is the best over these costs.
    private static readonly string[] _costs = ["1", "10"];

    public static void Run(string dataFolder, string chartFolder)
    {
        Coding[] codings =
        [
            Coding.Full, Coding.Sign, Coding.Create(CodingKind.TwoBit), Coding.Create(CodingKind.Uniform),
            Coding.Create(CodingKind.UniformOffset), Coding.Create(CodingKind.Uniform, binWidth: 4), Coding.Create(CodingKind.UniformOffset, binWidth: 4),
        ];
        string[] labels = [.. codings.Select(coding => $"{coding.Kind} {coding.BinWidth}".Trim())];
        var figure = new Figure(3);
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("signfull-svm-");
        try
        {
            Table.Start([$"Accuracy at k = {_counts[^1]}", .. labels]);
            foreach ((string name, int seeds) in new[] { ("arcene", 10), ("basehock", 3), ("rcv1-1500", 3) })
            {
                var data = new DataSet(dataFolder, name);
                Panel panel = figure.Add(name, "Projections k", "Test accuracy").LogX(_counts).Legend(name == "rcv1-1500" ? Alignment.UpperLeft : null);
                List<string> cells = [];
                foreach ((int colour, Coding coding) in codings.Index())
                {
                    double[] best = [.. _counts.Select(k => BestAccuracy(data, coding, k, seeds, scratch.FullName))];
                    panel.Line(labels[colour], colour, _counts.Select((k, i) => ((double)k, best[i])));
                    cells.Add($"{best[^1]:F2}");
                }

                panel.RangeY(0.5, 1);
                Table.Row([name, .. cells]);
            }
        }
        finally
        {
            scratch.Delete(recursive: true);
        }

        figure.Save(chartFolder, "svm");
    }

    private static double BestAccuracy(DataSet data, Coding coding, int k, int seeds, string folder)
    {
        int half = data.Count / 2;
        var correct = new int[_costs.Length];
        for (int seed = 1; seed <= seeds; seed++)
        {
            var sketcher = new Sketcher(DataSet.Gaussian(k, seed), coding);
            byte[] codes = sketcher.Sketch(data.Rows, new Work());
            string[] lines = [.. data.Labels.Select((label, row) =>
            {
                var line = new StringBuilder(label);
                FeatureLine.Append(line, sketcher.Codec, codes.AsSpan(row * sketcher.ByteCount));
                return line.ToString();
            })];
            File.WriteAllLines(Path.Combine(folder, "train"), lines[..half]);
            File.WriteAllLines(Path.Combine(folder, "test"), lines[half..]);
            for (int i = 0; i < _costs.Length; i++)
            {
                Liblinear(folder, "train", "-q", "-c", _costs[i], "train", "model");
                Liblinear(folder, "predict", "-q", "test", "model", "predicted");
                correct[i] += File.ReadLines(Path.Combine(folder, "predicted")).Where((label, row) => label == data.Labels[half + row].TrimStart('+')).Count();
            }
        }

        return (double)correct.Max() / seeds / (data.Count - half);
    }

    private static void Liblinear(string folder, string tool, params string[] arguments)
    {
        try
        {
            using Process process = Process.Start(new ProcessStartInfo($"liblinear-{tool}", arguments) { WorkingDirectory = folder })!;
            process.WaitForExit();
            if (process.ExitCode != 0)
            {
                throw new InvalidOperationException($"liblinear-{tool} failed with exit code {process.ExitCode}.");
            }
        }
        catch (Win32Exception e)
        {
            throw new SignFullException(ErrorId.FileNotFound, Fault.NotFound, $"Cannot run liblinear-{tool}. Install liblinear-tools, or leave Svm out of -Experiment.", e);
        }
    }
}
