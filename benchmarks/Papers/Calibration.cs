using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Estimators;
using SignFull.Core.Estimators.Theory;
using static SignFull.Papers.TheoryCharts;

namespace SignFull.Papers;

/// <summary>Holds every estimator's reported variance, bias and intervals against simulation, and prints the extremes.</summary>
internal static class Calibration
{
    private const int Trials = 5000;

    public static void Run()
    {
        Coding uniform = Coding.Create(CodingKind.Uniform), twoBit = Coding.Create(CodingKind.TwoBit);
        (Coding Stored, Coding? Query)[] pairs =
        [
            (Coding.Sign, null), (Coding.Full, null), (Lloyd(2), null), (Lloyd(4), null), (Lloyd(1), Lloyd(2)), (Lloyd(2), Lloyd(2)), (Lloyd(2), Lloyd(4)),
            (twoBit, null), (twoBit, twoBit), (uniform, null), (uniform, uniform), (Coding.Create(CodingKind.Uniform, binWidth: 2), null),
            (Coding.Create(CodingKind.UniformOffset), null), (Coding.Create(CodingKind.UniformOffset, binWidth: 2), null),
        ];
        Table.Start("Stored", "Query", "Estimators", "Variance / reported", "Unreported bias / standard error", "Coverage");
        foreach ((Coding stored, Coding? query) in pairs)
        {
            double[] cosines = stored.BinWidth is null ? [-0.9, -0.5, 0, 0.5, 0.9, 0.99] : [0, 0.25, 0.5, 0.9, 0.99];
            EstimatorChoice[] choices =
            [
                .. from biased in (bool[])(stored.Kind == CodingKind.LloydMax ? [false, true] : [false])
                   from kind in EstimatorChoice.Available(stored, query, biased)
                   select EstimatorChoice.Of(stored, query, kind, biased),
            ];
            List<double> ratios = [], biases = [], coverages = [];
            foreach (EstimatorChoice choice in choices)
            {
                Simulation small = new(choice, 128, 1), large = new(choice, 512, 1);
                foreach (double rho in cosines)
                {
                    Moments theory = ErrorModel.For(choice).At(rho);
                    SimulatedError measured = large.Run(rho, Trials, 0.95, new Work());
                    ratios.Add(measured.Variance * 512 / theory.VarianceFactor);
                    biases.Add(Math.Abs(measured.Bias - theory.Bias) / Math.Sqrt(theory.VarianceFactor / 512));
                    coverages.AddRange(measured.Coverage, small.Run(rho, Trials, 0.95, new Work()).Coverage);
                }
            }

            Table.Row($"`{stored}`", query is null ? "row" : $"{query.Bits}-bit sketch", $"{choices.Length}",
                $"{ratios.Min():F2} to {ratios.Max():F2}", $"{biases.Max():F2}", $"{coverages.Min():F3} to {coverages.Max():F3}");
        }
    }
}
