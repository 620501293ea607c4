using CsCheck;
using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Records;

namespace SignFull.Core.Tests.Codings;

public class CodecTests
{
    [Fact]
    public void UnpackingMatchesReadingBitByBit()
    {
        var random = new Random(1);
        foreach (InstructionSet set in InstructionSets.Runnable)
        {
            for (int bits = 1; bits <= Quantizer.MaxBits; bits++)
            {
                for (int count = 0; count <= 140; count++)
                {
                    byte[] code = new byte[((count * bits) + 7) / 8];
                    random.NextBytes(code);
                    int[] cells = new int[count];
                    CellKernels.Unpack(code, bits, cells, set);
                    Assert.Equal(BitByBit(code, bits, count), cells);
                }
            }
        }
    }

    [Fact]
    public void CodesAreTightAndHoldEachValuesCell()
    {
        (Coding Coding, Func<double, int> Cell)[] cases =
        [
            (Coding.Sign, x => x >= 0 ? 1 : 0),
            (Coding.Create(CodingKind.TwoBit), x => x < -0.75 ? 0 : x < 0 ? 1 : x < 0.75 ? 2 : 3),
            (Coding.Create(CodingKind.Uniform, binWidth: 2), x => Math.Clamp((int)Math.Floor(x / 2), -3, 2) + 3),
            (Coding.Create(CodingKind.Uniform, binWidth: 0.0625), x => Math.Clamp((int)Math.Floor(x * 16), -96, 95) + 96),
            (Coding.Create(CodingKind.LloydMax, 5), Counting(LloydMax.Borders(5))),
        ];
        Gen.OneOf(Gen.Int[-9000, 9000].Select(i => i / 1000f), Gen.Int[-8, 8].Select(i => -(i * 0.25f))).Array[1, 70].Sample(x =>
        {
            foreach ((Coding coding, Func<double, int> cell) in cases)
            {
                var codec = new Codec(coding, x.Length, 1);
                byte[] code = codec.Encode(x);
                Assert.Equal(((x.Length * coding.Bits) + 7) / 8, code.Length);
                Assert.Equal(x.Select(value => cell(value)), BitByBit(code, coding.Bits, x.Length));
                Assert.True(codec.IsValid(code));
            }
        }, seed: "0N0XIzNsQ0O2", iter: 200, threads: 1);

        static Func<double, int> Counting(double[] borders) => x => borders.Count(border => border <= x);
    }

    [Fact]
    public void OffsetsAreUniformAndFollowTheSeed()
    {
        var coding = Coding.Create(CodingKind.UniformOffset, binWidth: 2);
        float[] x = [.. Enumerable.Repeat(0.5f, 10_000)];
        int[] Cells(long seed) => new Codec(coding, x.Length, seed).ReadCells(new Codec(coding, x.Length, seed).Encode(x));

        Assert.Equal(3.25, Cells(1).Average(), 0.015);
        Assert.NotEqual(Cells(1), Cells(2));
    }

    [Fact]
    public void CodesThatNoRowGivesAreInvalid()
    {
        Assert.False(new Codec(Coding.Sign, 5, 1).IsValid([0b100000]));
        Assert.False(new Codec(Coding.Create(CodingKind.Uniform, binWidth: 2), 2, 1).IsValid([0b110_000]));
        Assert.False(new Codec(Coding.Full, 1, 1).IsValid(BitConverter.GetBytes(float.NaN)));
    }

    [Fact]
    public void LayoutsSurviveAsTextWhateverTheColumnNames() =>
        Gen.Select(Gen.String[Gen.Char["ab |#%,é名"], 0, 60].Array[1, 6], Gen.Bool).Sample((names, isText) =>
        {
            var layout = SketchLayout.Of(isText ? new RowLayout(RowKind.Text, names, 0) : new RowLayout(RowKind.Vector, names, names.Length));
            SketchLayout read = SketchLayout.Parse(layout.ToString());
            Assert.Equal(layout.Names, read.Names);
            Assert.Equal(layout with { Names = null }, read with { Names = null });
        }, seed: "0N0XIzNsQ0O2", iter: 200, threads: 1);

    private static IEnumerable<int> BitByBit(byte[] code, int bits, int count) =>
        Enumerable.Range(0, count).Select(j => Enumerable.Range(0, bits).Sum(bit => ((code[((j * bits) + bit) / 8] >> (((j * bits) + bit) % 8)) & 1) << bit));
}
