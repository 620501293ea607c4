using System.Numerics.Tensors;
using SignFull.Core.Common;
using SignFull.Core.Matching.Scoring;

namespace SignFull.Training;

/// <summary>
/// Trains a <see cref="Network"/> in place by Adam with weight decay. Like the network, it gives the same bits
/// everywhere.
/// </summary>
internal sealed class Learner(Network network, float decay)
{
    private const int Width = Network.Width;

    private readonly float[] _gradient = new float[network.Weights.Length];
    private readonly float[] _mean = new float[network.Weights.Length];
    private readonly float[] _square = new float[network.Weights.Length];
    private float _meanBias = 1, _squareBias = 1;

    /// <summary>A network that starts out saying next to nothing.</summary>
    public static Network Start(int inputs, int outputs, Dice dice)
    {
        var start = new Network(inputs, outputs, new float[Network.WeightCount(inputs, outputs)]);
        for (int at = 0; at < start.Weights.Length; at++)
        {
            float spread = at < start.SecondLayer ? MathF.Sqrt(6f / inputs)
                : at < start.OutputLayer ? MathF.Sqrt(6f / Width) : 0.02f;
            start.Weights[at] = spread * (float)((2 * dice.Unit()) - 1);
        }

        return start;
    }

    /// <summary>Adds one example's gradient.</summary>
    /// <param name="slopes">Of the loss, by each output.</param>
    public void Add(ReadOnlySpan<float> inputs, ReadOnlySpan<float> hidden, ReadOnlySpan<float> slopes)
    {
        Span<float> second = stackalloc float[Width], first = stackalloc float[Width];
        for (int output = 0; output < slopes.Length; output++)
        {
            int at = network.OutputLayer + (output * (Width + 1));
            AddTimes(_gradient.AsSpan(at, Width), hidden[Width..], slopes[output]);
            AddTimes(second, network.Weights.AsSpan(at, Width), slopes[output]);
            _gradient[at + Width] += slopes[output];
        }

        for (int unit = 0; unit < Width; unit++)
        {
            second[unit] = hidden[Width + unit] > 0 ? second[unit] : 0;
        }

        for (int unit = 0; unit < Width; unit++)
        {
            first[unit] = hidden[unit] > 0
                ? PortableMath.Dot(second, network.Weights.AsSpan(network.SecondLayer + ((unit + 1) * Width), Width))
                : 0;
        }

        AddLayer(network.SecondLayer, hidden[..Width], second);
        AddLayer(0, inputs[..network.InputCount], first);
    }

    /// <summary>Moves the weights against the gradients added since the last step.</summary>
    public void Step(float rate)
    {
        (_meanBias, _squareBias) = (_meanBias * 0.9f, _squareBias * 0.998f);
        for (int at = 0; at < _gradient.Length; at++)
        {
            // The small terms keep idle units clear of denormal numbers, which are slow.
            float slope = _gradient[at];
            _mean[at] = (0.9f * _mean[at]) + (0.1f * slope) + 1e-20f;
            _square[at] = (0.998f * _square[at]) + (0.002f * slope * slope) + 1e-20f;
            float step = _mean[at] / (1 - _meanBias) / (MathF.Sqrt(_square[at] / (1 - _squareBias)) + 1e-7f);
            network.Weights[at] -= rate * (step + (decay * network.Weights[at]));
        }

        Array.Clear(_gradient);
    }

    private static void AddTimes(Span<float> sums, ReadOnlySpan<float> values, float factor) =>
        TensorPrimitives.MultiplyAdd(values[..Width], factor, sums, sums);

    private void AddLayer(int start, ReadOnlySpan<float> inputs, ReadOnlySpan<float> slopes)
    {
        AddTimes(_gradient.AsSpan(start, Width), slopes, 1);
        for (int input = 0; input < inputs.Length; input++)
        {
            if (inputs[input] != 0)
            {
                AddTimes(_gradient.AsSpan(start + ((input + 1) * Width), Width), slopes, inputs[input]);
            }
        }
    }
}
