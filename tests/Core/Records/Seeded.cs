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
}
