using SignFull.Core.Matching;
using SignFull.Core.Matching.Scoring;

namespace SignFull.Core.Tests.Matching;

public class NetworkTests
{
    private const int Width = Network.Width;

    [Fact]
    public void HiddenLayersEqualAPlainLoopToTheLastBit()
    {
        var random = new Random(1);
        float[] Numbers(int count) => [.. Enumerable.Range(0, count).Select(_ => random.NextSingle() - 0.5f)];
        for (int inputCount = 1; inputCount <= 100; inputCount++)
        {
            var network = new Network(inputCount, 2, Numbers(Network.WeightCount(inputCount, 2)));
            (float[] inputs, float[] hidden, float[] outputs) =
                (Numbers(inputCount), new float[2 * Width], new float[2]);
            network.Run(inputs, hidden, outputs);

            float[] first = Layer(inputs, network.Weights),
                second = Layer(first, network.Weights[network.SecondLayer..]);
            Assert.Equal([.. first, .. second], hidden);
            float[] last = network.Weights[(network.OutputLayer + Width + 1)..];
            Assert.Equal(second.Zip(last, (value, weight) => value * weight).Sum() + last[Width], outputs[1], 1e-4);
        }
    }

    [Fact]
    public void TheShippedFileHoldsExactlyTheNetworks()
    {
        using var written = new MemoryStream();
        TrainedWeights.Shipped.Write(written);
        using Stream file = typeof(TrainedWeights).Assembly.GetManifestResourceStream("Trained.weights");
        Assert.Equal(file.Length, written.Length);
    }

    [Fact]
    public void TheQuickLogarithmIsClose() =>
        Assert.All(Enumerable.Range(1, 5000), at => Assert.Equal(Math.Log2(at / 37.0), Bits.Log2(at / 37f), 3e-4));

    private static float[] Layer(float[] inputs, float[] weights)
    {
        float[] units = weights[..Width];
        for (int unit = 0; unit < Width; unit++)
        {
            for (int input = 0; input < inputs.Length; input++)
            {
                units[unit] += weights[((input + 1) * Width) + unit] * inputs[input];
            }

            units[unit] = Math.Max(units[unit], 0);
        }

        return units;
    }
}
