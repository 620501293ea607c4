using ScottPlot;
using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Estimators;
using SignFull.Core.Estimators.Theory;
using static SignFull.Core.Estimators.EstimatorKind;

namespace SignFull.Papers;

/// <summary>The charts that need no data: the sign-full paper's figures 2 to 4, and their like for the other codings.</summary>
internal static class TheoryCharts
{
    private static readonly EstimatorKind[] _signKinds = [Collision, MismatchNormalized, Normalized, Mle, Mismatch, Linear];

    public static void Variance(string folder)
    {
        var figure = new Figure(2);
        Panel Add(string title, Alignment legend) => figure.Add(title, "True cosine", "Variance / variance of sign-sign").Legend(legend);
        static void Curve(Panel panel, string label, int colour, EstimatorChoice choice, int from = 0, bool dashed = false) =>
            panel.Line(label, colour, Enumerable.Range(from, 200 - from).Select(i => (i / 200.0, ErrorModel.For(choice).RatioToSignSign(i / 200.0))), dashed);

        Panel signs = Add("Stored signs, full-precision query", Alignment.UpperCenter);
        foreach ((int colour, EstimatorKind kind) in _signKinds.Index())
        {
            Curve(signs, $"{kind}", colour, EstimatorChoice.Of(Coding.Sign, null, kind), from: -199);
        }

        Panel levels = Add("Stored levels, full-precision query: Mle, and Normalized (dashed)", Alignment.LowerLeft);
        Panel sketches = Add("LloydMax on both sides: Mle, and Normalized (dashed)", Alignment.LowerLeft);
        foreach ((int colour, Coding coding) in new[] { Lloyd(1), Lloyd(2), Lloyd(3), Coding.Full }.Index())
        {
            Curve(levels, coding == Coding.Full ? "Full" : $"{coding.Bits}-bit", colour + 1, EstimatorChoice.Of(coding, null, Mle));
            Curve(levels, "", colour + 1, EstimatorChoice.Of(coding, null, Normalized), dashed: true);
        }

        foreach ((int colour, (int stored, int query)) in new[] { (1, 2), (2, 2), (2, 4), (4, 4) }.Index())
        {
            Curve(sketches, $"{stored} against {query} bits", colour + 1, EstimatorChoice.Of(Lloyd(stored), Lloyd(query), Mle));
            Curve(sketches, "", colour + 1, EstimatorChoice.Of(Lloyd(stored), Lloyd(query), Normalized), dashed: true);
        }

        Panel cells = Add("Collision at width 0.75, and at width 2 (dashed)", Alignment.UpperRight);
        foreach ((int colour, CodingKind kind) in new[] { CodingKind.Uniform, CodingKind.UniformOffset, CodingKind.TwoBit }.Index())
        {
            Curve(cells, $"{kind}", colour + 1, EstimatorChoice.Of(Coding.Create(kind), null, Collision));
            Curve(cells, "", colour + 1, EstimatorChoice.Of(Coding.Create(kind, binWidth: 2), null, Collision), dashed: true);
        }

        signs.RangeY(0, 2);
        levels.RangeY(0, 1);
        sketches.RangeY(0, 1);
        cells.RangeY(0, 4);
        figure.Save(folder, "variance");
    }

    public static void Error(string folder)
    {
        int[] counts = [10, 20, 32, 64, 128, 256, 512];
        var figure = new Figure(3);
        Table.Start(["MSE of Collision / MismatchNormalized at cosine", .. counts.Select(k => $"k = {k}")]);
        foreach (double rho in (double[])[0.99, 0.75, 0])
        {
            Panel panel = figure.Add($"Cosine {rho}: measured, and V / k (dashed)", "Projections k", "Mean squared error").LogX(counts).LogY().Legend(rho == 0 ? Alignment.UpperRight : null);
            var errors = new List<double[]>();
            foreach ((int colour, EstimatorKind kind) in _signKinds[..4].Index())
            {
                var choice = EstimatorChoice.Of(Coding.Sign, null, kind);
                errors.Add([.. counts.Select(k => new Simulation(choice, k, 1).Run(rho, 3_000_000 / k, 0.95, new Work()).MeanSquaredError)]);
                panel.Line($"{kind}", colour, counts.Select((k, i) => ((double)k, errors[^1][i])));
                panel.Line("", colour, counts.Select(k => ((double)k, ErrorModel.For(choice).At(rho).VarianceFactor / k)), dashed: true);
            }

            Table.Row([$"{rho}", .. errors[0].Zip(errors[1], (signSign, signFull) => $"{signSign / signFull:F1}")]);
        }

        figure.Save(folder, "error");
    }

    public static Coding Lloyd(int bits) => Coding.Create(CodingKind.LloydMax, bits);
}
