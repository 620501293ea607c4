using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Features.Text.Cleaning;
using SignFull.Core.Matching.Candidates;
using SignFull.Core.Records;

namespace SignFull.Core.Matching.Columns;

/// <summary>Works out from a sample what each column is, what to take out of it, and whether to compare it.</summary>
internal static class ColumnStudy
{
    /// <param name="sample">As <see cref="RowSample"/> packs rows.</param>
    /// <param name="rowCount">Of the whole input.</param>
    /// <returns>Every column, and what counts the words and values in those that are compared.</returns>
    public static (MatchColumn[] Columns, Func<Vocabulary> CountWords) Run(
        IReadOnlyList<string> names, byte[][] sample, long rowCount, FieldOptions options, Work work)
    {
        SampledColumn[] columns = Sample(names, sample, options.BlankValues, work);
        KindFinder.SettleTogether(columns);
        FillerFinder.Settle(columns, work);
        ChooseUses(columns, rowCount, options);

        SampledColumn[] compared = Array.FindAll(columns, column => column.Column.IsCompared);
        return (Array.ConvertAll(columns, Measure), () => Vocabulary.Of(DistinctRows(compared, sample.Length)));
    }

    /// <summary>The names of the columns that are keys by their looks.</summary>
    public static string[] FindKeys(RowTable rows, Work work)
    {
        const int Rows = 300;
        RowBatch first = rows.Batches[0];
        IReadOnlyList<string> names = first.Layout.Columns!;
        string[][] cells =
            [.. names.Select((_, column) => Enumerable.Range(0, Math.Min(first.Count, Rows))
                .Select(row => first.Text(row, column).ToString()).ToArray())];
        return [.. Settle(names, cells, [], work).Where(column => Bookkeeping.LooksLikeKey(column, rows.Count))
            .Select(column => column.Column.Name)];
    }

    /// <summary>The columns of a packed sample, each with the kind that its own values show.</summary>
    public static SampledColumn[] Sample(
        IReadOnlyList<string> names, byte[][] sample, IReadOnlyList<string> blanks, Work work)
    {
        string[][] cells = [.. names.Select(_ => new string[sample.Length])];

        // Equal cells share a string, which leaves the collector far fewer to move.
        var known = new HashSet<string>().GetAlternateLookup<ReadOnlySpan<char>>();
        for (int row = 0; row < sample.Length; row++)
        {
            ReadOnlySpan<char> rest = RowSample.Cells(sample[row]);
            foreach (string[] column in cells)
            {
                ReadOnlySpan<char> cell = RowSample.NextCell(ref rest);
                if (!known.TryGetValue(cell, out string? text))
                {
                    known.Set.Add(text = cell.ToString());
                }

                column[row] = text;
            }
        }

        return Settle(names, cells, blanks, work);
    }

    private static SampledColumn[] Settle(
        IReadOnlyList<string> names, string[][] cells, IReadOnlyList<string> blanks, Work work)
    {
        var cleaning =
            new ColumnCleaning { DropsKnown = true, Blanks = blanks.Select(value => Fillers.Key(value)).ToHashSet() };
        var columns = new SampledColumn[names.Count];
        work.For(names.Count,
            at => KindFinder.Settle(columns[at] = new(new(names[at], ColumnKind.Text, cleaning), cells[at])),
                "Reading the columns");
        return columns;
    }

    private static void ChooseUses(SampledColumn[] columns, long rowCount, FieldOptions options)
    {
        var bookkeeping = new Bookkeeping(columns, rowCount);
        MatchColumn[] chosen = Array.ConvertAll(columns, sampled =>
        {
            MatchColumn column = sampled.Column with
            {
                Weight = options.WeightOf(sampled.Column.Name),
                Settles = options.Settles(sampled.Column.Name),
            };
            return column.Weight == 0 ? column.Ignored("its weight is 0")
                : bookkeeping.ReasonToIgnore(sampled) is not { } reason ? column
                : options.Insists(column.Name) ? column with { Reason = $"named in the call, though it looks like bookkeeping: {reason}" }
                : column.Ignored(reason);
        });

        bool leavesNothing = !columns.Where((sampled, at) => chosen[at].IsCompared && sampled.Filled > 0).Any();
        for (int at = 0; at < columns.Length; at++)
        {
            bool isRestored = leavesNothing && chosen[at] is { IsCompared: false, Weight: > 0 };
            columns[at].Column = isRestored
                ? chosen[at] with { Cleaning = columns[at].Column.Cleaning, Reason = "there is nothing else to compare" }
                : chosen[at];
        }
    }

    private static MatchColumn Measure(SampledColumn column) => column.Column with
    {
        Bits = -Bits.Log2((float)column.Chance),
        Fill = column.Filled / Math.Max(column.Cells.Length, 1f),
        MeanWords = column.Fields.Sum(field => field?.Words.Length ?? 0) / Math.Max(column.Filled, 1f),
    };

    // Rows that differed only in their bookkeeping count once, as they would in a file without it.
    private static List<Field?[]> DistinctRows(SampledColumn[] columns, int rowCount)
    {
        var seen = new HashSet<ulong>();
        var rows = new List<Field?[]>();
        for (int row = 0; row < rowCount; row++)
        {
            var fields = new Field?[columns.Length];
            ulong hash = 0;
            for (int at = 0; at < columns.Length; at++)
            {
                fields[at] = columns[at].Fields[row];
                hash = Mix.At(hash, fields[at]?.Hash ?? 0);
            }

            if (seen.Add(hash))
            {
                rows.Add(fields);
            }
        }

        return rows;
    }
}
