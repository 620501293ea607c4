using System.Runtime.Intrinsics;
using MathNet.Numerics;
using SignFull.Core.Codings;

namespace SignFull.Core.Tests.Codings;

public class StandardNormalTests
{
    [Fact]
    public void TailsAgreeWithMathNetFarOut()
    {
        for (double x = -8; x < 35; x += 0.137)
        {
            Assert.Equal(1, StandardNormal.Tail(x) / (SpecialFunctions.Erfc(x / Math.Sqrt(2)) / 2), 1e-9);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.3)]
    [InlineData(40)]
    [InlineData(1e9)]
    public void MillsRatioIsTheSameInVectorsAndKeepsItsBounds(double x)
    {
        Assert.Equal(1, StandardNormal.Mills(Vector512.Create(x))[0] / StandardNormal.Mills(x), 1e-13);
        Assert.InRange(StandardNormal.Mills(x), (1 - 1e-12) * x / (1 + (x * x)), (1 + 1e-12) / x);
    }

    [Theory]
    [InlineData(1e-100)]
    [InlineData(0.025)]
    [InlineData(0.5)]
    [InlineData(0.999)]
    public void InverseTailUndoesTail(double probability) => Assert.Equal(1, StandardNormal.Tail(StandardNormal.InverseTail(probability)) / probability, 1e-12);
}
