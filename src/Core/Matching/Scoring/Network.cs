using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using SignFull.Core.Common;

namespace SignFull.Core.Matching.Scoring;

/// <summary>
/// A small network: two hidden layers of rectified units, then linear outputs. It never fuses a multiplication
/// with an addition, and adds in one order, so every processor gives the same bits.
/// </summary>
/// <param name="weights">
/// For each hidden layer a row of <see cref="Width"/> biases, then such a row for each of its inputs;
/// then for each output its <see cref="Width"/> weights and its bias. Several such networks may follow each
/// other, as members of a committee whose outputs are averaged.
/// </param>
internal sealed class Network(int inputCount, int outputCount, float[] weights)
{
    public const int Width = 32;

    public int InputCount => inputCount;

    public int OutputCount => outputCount;

    public float[] Weights => weights;

    public int SecondLayer => (inputCount + 1) * Width;

    public int OutputLayer => SecondLayer + ((Width + 1) * Width);

    public static int WeightCount(int inputs, int outputs) => ((inputs + Width + 2) * Width) + (outputs * (Width + 1));

    public static Network Committee(Network[] members) =>
        new(members[0].InputCount, members[0].OutputCount, [.. members.SelectMany(member => member.Weights)]);

    /// <param name="hidden">Receives the values of both hidden layers, of the last member.</param>
    public void Run(ReadOnlySpan<float> inputs, Span<float> hidden, Span<float> outputs)
    {
        int size = WeightCount(inputCount, outputCount), members = weights.Length / size;
        outputs[..outputCount].Clear();
        for (int member = 0; member < members; member++)
        {
            ReadOnlySpan<float> own = weights.AsSpan(member * size, size);
            Layer(inputs[..inputCount], own[..SecondLayer], hidden[..Width]);
            Layer(hidden[..Width], own[SecondLayer..OutputLayer], hidden.Slice(Width, Width));
            for (int output = 0; output < outputCount; output++)
            {
                ReadOnlySpan<float> last = own.Slice(OutputLayer + (output * (Width + 1)), Width + 1);
                outputs[output] += (PortableMath.Dot(hidden.Slice(Width, Width), last) + last[Width]) / members;
            }
        }
    }

    /// <summary>For a network of one output.</summary>
    public float Run(ReadOnlySpan<float> inputs)
    {
        Span<float> values = stackalloc float[(2 * Width) + 1];
        Run(inputs, values, values[^1..]);
        return values[^1];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Layer(ReadOnlySpan<float> inputs, ReadOnlySpan<float> layer, Span<float> outputs)
    {
        ReadOnlySpan<Vector256<float>> rows = MemoryMarshal.Cast<float, Vector256<float>>(layer);
        (Vector256<float> a, Vector256<float> b, Vector256<float> c, Vector256<float> d) =
            (rows[0], rows[1], rows[2], rows[3]);
        for (int i = 0; i < inputs.Length; i++)
        {
            var input = Vector256.Create(inputs[i]);
            ReadOnlySpan<Vector256<float>> row = rows.Slice(4 * (i + 1), 4);
            a += row[0] * input;
            b += row[1] * input;
            c += row[2] * input;
            d += row[3] * input;
        }

        Span<Vector256<float>> results = MemoryMarshal.Cast<float, Vector256<float>>(outputs);
        results[0] = Vector256.Max(a, default);
        results[1] = Vector256.Max(b, default);
        results[2] = Vector256.Max(c, default);
        results[3] = Vector256.Max(d, default);
    }
}
