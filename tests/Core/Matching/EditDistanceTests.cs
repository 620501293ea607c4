using F23.StringSimilarity;
using SignFull.Core.Matching.Evidence;

namespace SignFull.Core.Tests.Matching;

public class EditDistanceTests
{
    [Theory]
    [InlineData("abc")]
    [InlineData("aä東\0")]
    public void AgreesWithTheLibraryAtEveryLength(string letters)
    {
        var random = new Random(1);
        var library = new OptimalStringAlignment();
        for (int length = 0; length <= EditDistance.MaxLength; length++)
        {
            for (int trial = 0; trial < 30; trial++)
            {
                (string one, string other) =
                    (random.GetString(letters, length), random.GetString(letters, random.Next(length + 8)));
                Assert.Equal(library.Distance(one, other), EditDistance.Between(one, other));
            }
        }
    }
}
