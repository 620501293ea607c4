using System.IO.Hashing;
using System.Runtime.InteropServices;
using SignFull.Core.Codings;

namespace SignFull.Core.Tests.Codings;

public class LloydMaxTests
{
    private static IEnumerable<int> Widths => Enumerable.Range(1, Quantizer.MaxBits);

    [Theory]
    [InlineData(1, 0.6366)]
    [InlineData(2, 0.8825)]
    [InlineData(3, 0.9655)]
    [InlineData(4, 0.9905)]
    public void KeepsThePublishedShareOfTheVariance(int bits, double xi) => Assert.Equal(xi, Coding.Create(CodingKind.LloydMax, bits).Cells.Energy, 5e-5);

    [Fact]
    public void EveryBorderIsMidwayBetweenItsLevels()
    {
        foreach (Quantizer cells in Widths.Select(bits => new Quantizer(LloydMax.Solve(bits))))
        {
            Assert.All(Enumerable.Range(1, cells.Count - 1), cell => Assert.Equal((cells.Level(cell - 1) + cells.Level(cell)) / 2, cells.Lower(cell), 1e-11));
        }
    }

    // Another platform's Math.Exp moves the solution by less than 1e-10.
    [Fact]
    public void NoBorderIsNearARoundingTie() => Assert.All(
        Widths.SelectMany(LloydMax.Solve),
        border => Assert.True((LloydMax.Resolution / 2) - Math.Abs(Math.IEEERemainder(border, LloydMax.Resolution)) > 1e-8));

    [Fact]
    public void BordersNeverChange() => Assert.Equal(13825042746085683869UL, XxHash64.HashToUInt64(MemoryMarshal.AsBytes<double>([.. Widths.SelectMany(LloydMax.Borders)])));
}
