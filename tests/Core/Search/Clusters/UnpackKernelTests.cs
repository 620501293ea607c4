using SignFull.Core.Common;
using SignFull.Core.Projections.Levels;
using SignFull.Core.Search.Clusters;
using static SignFull.Core.Projections.Kernels.ProjectionKernel;

namespace SignFull.Core.Tests.Search.Clusters;

public class UnpackKernelTests
{
    [Fact]
    public void NumbersAreRoundedAndWidenedAsByAPlainLoop()
    {
        var random = new Random(1);
        for (int length = 0; length <= 3 * SliverWidth; length++)
        {
            float[] values = [.. Enumerable.Range(0, length)
                .Select(i => i % 7 == 0 ? 1 - (2 * (i % 2)) : (2 * random.NextSingle()) - 1)];
            short[] rounded = new short[ClusterLayout.WholeSlivers(length)];
            UnpackKernel.Round(values, rounded);
            foreach (InstructionSet set in InstructionSets.Runnable)
            {
                float[] widened = new float[rounded.Length];
                UnpackKernel.Widen(rounded, widened, set);
                Assert.Equal(values.Select(value => MathF.Round(value * UnpackKernel.Unit)), widened[..length]);
            }
        }
    }

    [Fact]
    public void FieldsOfEveryWidthAndPlaceGiveTheLevelsThatWereWritten()
    {
        var random = new Random(2);
        for (int bits = 1; bits <= LevelRun.MaxBits; bits++)
        {
            for (int position = 0; position < 8; position++)
            {
                LevelField[] fields = LevelField.Run(position, 9, SearchData.Normals(1 << bits, random));
                int bytes = (position + (9 * bits) + 7) / 8;
                byte[] codes = new byte[(bytes + 1) * SliverWidth];
                float[] expected = new float[fields.Length * SliverWidth];
                for (int row = 0; row < SliverWidth; row++)
                {
                    byte[] code = new byte[bytes];
                    foreach ((int i, LevelField field) in fields.Index())
                    {
                        int level = random.Next(1 << bits);
                        field.Write(code, level);
                        Assert.Equal(expected[(i * SliverWidth) + row] = field.Levels[level], field.Read(code));
                    }

                    for (int i = 0; i < bytes; i++)
                    {
                        codes[(i * SliverWidth) + row] = code[i];
                    }
                }

                foreach (InstructionSet set in InstructionSets.Runnable)
                {
                    float[] sliver = new float[expected.Length];
                    UnpackKernel.LookUp(codes, fields, sliver, set);
                    Assert.Equal(expected, sliver);
                }
            }
        }
    }
}
