using System.Text.Json;
using CsCheck;

namespace SignFull.Core.Tests.Records;

internal static class Seeded
{
    /// <summary>The same values on every run. CsCheck's own sampling fixes only the first.</summary>
    public static IEnumerable<T> Take<T>(this Gen<T> generator, int count)
    {
        var random = new PCG(1, 20240229);
        return Enumerable.Range(0, count).Select(_ => generator.Generate(random, null, out Size _));
    }

    /// <summary>
    /// Holds the same values to an assertion on every run. The first that fails is handed
    /// to CsCheck to shrink.
    /// </summary>
    public static void Check<T>(this Gen<T> generator, int count, Action<T> assert)
    {
        const int ShrinkTries = 20_000;
        var random = new PCG(1, 20240229);
        for (int i = 0; i < count; i++)
        {
            string seed = random.ToString();
            T value = generator.Generate(random, null, out Size _);
            if (Record.Exception(() => assert(value)) is { } failure)
            {
                generator.Sample(assert, seed: seed, iter: ShrinkTries, print: each => JsonSerializer.Serialize(each));
                Assert.Fail($"{JsonSerializer.Serialize(value)} failed only once: {failure}");
            }
        }
    }
}
