using System.Globalization;
using SignFull.Core.Codings;
using SignFull.Core.Records;

namespace SignFull.Cmdlets;

/// <summary>A sketch of a vector keeps only a hash of its column names in order, so that order is found by trying.</summary>
internal static class HashedColumns
{
    // 5,040 orders.
    private const int MostForEveryOrder = 7;

    /// <summary>The names in the order that has this hash; as they came if none that is tried has it.</summary>
    public static string[] Arrange(string[] names, string hash) =>
        Orders(names).FirstOrDefault(order => SketchLayout.Of(new RowLayout(RowKind.Vector, order, order.Length)).Hash == hash) ?? names;

    /// <summary>
    /// Whether names that <see cref="Arrange"/> could not place are other names, and not the same ones shuffled:
    /// every order was tried, or they only number their columns, as x1, x2, ... do.
    /// </summary>
    public static bool AreOtherNames(IReadOnlyList<string> names) => names.Count <= MostForEveryOrder || IsSeries(names, 0) || IsSeries(names, 1);

    private static bool IsSeries(IReadOnlyList<string> names, int first)
    {
        string stem = names[0][..names[0].AsSpan().TrimEnd("0123456789").Length];
        return names.Index().All(name => name.Item.StartsWith(stem, StringComparison.Ordinal)
            && int.TryParse(name.Item.AsSpan(stem.Length), NumberStyles.None, CultureInfo.InvariantCulture, out int number) && number == first + name.Index);
    }

    private static IEnumerable<string[]> Orders(string[] names)
    {
        if (names.Length <= MostForEveryOrder)
        {
            return Permutations(names);
        }

        string[] counted = [.. names.Order(Comparer<string>.Create(ShellValues.CompareKeys))];
        return [names, counted, [.. Enumerable.Reverse(counted)], [.. names.Order(StringComparer.OrdinalIgnoreCase)]];
    }

    private static IEnumerable<string[]> Permutations(string[] names) => names.Length <= 1
        ? [names]
        : names.SelectMany((name, at) => Permutations([.. names[..at], .. names[(at + 1)..]]).Select(rest => (string[])[name, .. rest]));
}
