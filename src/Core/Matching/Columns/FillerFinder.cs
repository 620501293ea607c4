using SignFull.Core.Common;
using SignFull.Core.Features.Text.Cleaning;

namespace SignFull.Core.Matching.Columns;

/// <summary>Finds the fillers and stock sentences that are a file's own.</summary>
internal static class FillerFinder
{
    private const int MinRows = 4;
    private const int Gap = 3;
    private const int MaxFillers = 12;
    private const int MaxShown = 8;

    public static void Settle(SampledColumn[] columns, Work work)
    {
        // Words among dates or phone numbers mean "none", and mean the same in any other column.
        HashSet<ulong> everywhere = [.. columns.SelectMany(OutOfPlace)];
        HashSet<ulong>[] blanks = Array.ConvertAll(columns, column => TooCommon(column, columns).ToHashSet());
        work.For(columns.Length, at =>
        {
            SampledColumn column = columns[at];
            blanks[at].UnionWith(
                everywhere.Count == 0 ? [] : column.Cells.Select(cell => Fillers.Key(cell)).Where(everywhere.Contains));
            HashSet<ulong> stock = StockSentences(column);
            if (blanks[at].Count + stock.Count > 0)
            {
                column.Clean(cleaning =>
                    cleaning with { Blanks = blanks[at].Union(cleaning.Blanks).ToHashSet(), StockSentences = stock });
            }

            IEnumerable<string> seen =
                column.Cells.Where((cell, row) => column.Fields[row] is null && !string.IsNullOrWhiteSpace(cell));
            column.Column =
                column.Column with { Fillers = [.. seen.Distinct().Take(MaxShown).Order(StringComparer.Ordinal)] };
        });
    }

    private static IEnumerable<ulong> OutOfPlace(SampledColumn column)
    {
        Func<string, bool>? isOdd = column.Kind switch
        {
            ColumnKind.Email => cell => !cell.Contains('@'),
            ColumnKind.Phone or ColumnKind.Date or ColumnKind.BirthDate or ColumnKind.Amount or ColumnKind.Number =>
                cell => !cell.AsSpan().ContainsAnyInRange('0', '9'),
            _ => null,
        };
        return isOdd is null ? [] :
            from cell in column.Cells.Where((cell, row) => column.Fields[row] is not null && cell.Length > 1 && isOdd(cell))
            group cell by Fillers.Key(cell) into same
            where same.Count() >= Math.Max(2, column.Filled / 500)
            select same.Key;
    }

    /// <summary>
    /// Values on far more rows than is usual in their column, and on rows that have little else in common.
    /// </summary>
    private static IEnumerable<ulong> TooCommon(SampledColumn column, SampledColumn[] all)
    {
        int[] counts = [.. column.Counts.Values.Order()];
        bool mayIdentify =
            column.Kind is ColumnKind.Text or ColumnKind.Code or (>= ColumnKind.FullName and <= ColumnKind.BirthDate);
        if (!mayIdentify || counts.Length < 10 || all.Length == 1)
        {
            return [];
        }

        // In a column that identifies, most rows have a value that only their own copies share.
        int usual = counts[(counts.Length - 1) * 9 / 10];
        int least = Math.Max(MinRows * usual, column.Filled / 200), ordinary = counts.Count(count => count < least);
        if (column.Kind is ColumnKind.Text or ColumnKind.FullName or ColumnKind.Code)
        {
            // Towns, brands and authors have common values too, but those trail off, where fillers stand far above the
            // rest.
            ordinary = Enumerable.Range(1, counts.Length - 1)
                .FirstOrDefault(at => counts[at] >= Math.Max(least, Gap * counts[at - 1]), counts.Length);
            least = counts.ElementAtOrDefault(ordinary);
        }

        bool identifies = usual <= 8 && 3 * counts.Take(ordinary).Sum() >= column.Filled
            && counts.Length - ordinary is > 0 and <= MaxFillers;
        return !identifies ? [] :
            from row in Enumerable.Range(0, column.Cells.Length)
            where column.Fields[row] is { } field && column.Counts[field.Hash] >= least
            group row by column.Fields[row]!.Hash into holders
            where AreStrangers([.. holders], all.Where(other => other != column))
            from row in holders
            select Fillers.Key(column.Cells[row]);
    }

    /// <summary>
    /// Whether the rows differ about as much as any rows do, in every other column that tells rows apart.
    /// </summary>
    private static bool AreStrangers(int[] rows, IEnumerable<SampledColumn> others)
    {
        int telling = 0, shared = 0;
        foreach (SampledColumn other in others.Where(other => other.Chance < 0.05 && other.Distinctness < 0.999))
        {
            uint[] values = [.. rows.Select(row => other.Fields[row]?.Hash).OfType<uint>()];
            telling++;
            shared += values.Length >= 3 && 2 * values.CountBy(value => value).Max(group => group.Value) > values.Length
                ? 1
                : 0;
        }

        return 2 * shared < Math.Max(telling, 1);
    }

    private static HashSet<ulong> StockSentences(SampledColumn column)
    {
        if (column.Kind != ColumnKind.Text || column.Share(value => value.Length >= 2 * Boilerplate.MinLength) < 0.02)
        {
            return [];
        }

        // A sentence is stock if it comes with many different others, and not just with the rest of one text.
        var companions = new Dictionary<ulong, HashSet<ulong>>();
        foreach (string cell in column.Cells.Where(cell => cell.Length >= Boilerplate.MinLength))
        {
            foreach (Range sentence in Boilerplate.LongSentences(cell).Where(sentence => sentence.Start.Value > 0))
            {
                ulong key = Fillers.Key(cell.AsSpan(sentence));
                companions.TryAdd(key, []);
                companions[key].Add(Fillers.Key(cell.AsSpan(0, Math.Min(sentence.Start.Value, 24))));
            }
        }

        int least = Math.Max(5, column.Filled / 50);
        return [.. companions.Where(entry => entry.Value.Count >= least).Select(entry => entry.Key)];
    }
}
