using SignFull.Core.Features.Vectors;
using SignFull.Core.Tests.Search;

namespace SignFull.Core.Tests.Features;

public class DenseDotTests
{
    [Fact]
    public void TheSumIsThatOfAPlainLoopInTheStatedOrder()
    {
        for (int length = 0; length <= 200; length++)
        {
            var random = new Random(length);
            float[] left = SearchData.Normals(length, random), right = SearchData.Normals(length, random),
                sums = new float[32];
            int whole = length / 32 * 32;
            for (int i = 0; i < whole; i++)
            {
                sums[i % 32] += left[i] * right[i];
            }

            float Eighth(int lane) => (sums[lane] + sums[lane + 8]) + (sums[lane + 16] + sums[lane + 24]);
            double Quarter(int lane) => Eighth(lane) + Eighth(lane + 4);
            double expected = (Quarter(0) + Quarter(1)) + (Quarter(2) + Quarter(3));
            for (int i = whole; i < length; i++)
            {
                expected += (double)left[i] * right[i];
            }

            Assert.Equal(expected, DenseDot.Of(left, right));
        }
    }
}
