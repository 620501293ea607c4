using SignFull.Core.Common;
using SignFull.Core.Matching.Grouping;
using SignFull.Core.Records;
using SignFull.Core.Records.Cells;

namespace SignFull.Core.Matching.Joining;

internal enum JoinKind
{
    /// <summary>The rows that have a partner.</summary>
    Inner,

    /// <summary>Every row of the first input.</summary>
    Left,

    /// <summary>Every row of both.</summary>
    Full,

    /// <summary>The rows of the first input that have no partner.</summary>
    Unmatched,
}

/// <summary>
/// A join as one flat table: the first input's columns, the reference's, and then what says how they match.
/// </summary>
internal sealed class JoinTable
{
    private static readonly string[] Added = ["QueryId", "MatchId", "Similarity"];

    private readonly Side _first;
    private readonly Side _reference;
    private readonly JoinKind _kind;

    /// <param name="header">The columns of the first input, should it have no rows.</param>
    public JoinTable(RowTable first, RowTable reference, JoinKind kind, IReadOnlyList<string>? header = null)
    {
        _first = new(first, header ?? []);
        _reference = new(kind == JoinKind.Unmatched ? new() : reference, []);
        _kind = kind;
        var taken = new HashSet<string>(Added, StringComparer.OrdinalIgnoreCase);
        var all = new HashSet<string>([.. Added, .. _first.Columns, .. _reference.Columns], taken.Comparer);
        string Free(string name, string prefix)
        {
            name = taken.Contains(name) ? ColumnSet.FreeName(prefix + name, all.Contains) : name;
            all.Add(name);
            taken.Add(name);
            return name;
        }

        string[] own =
        [
            .. _first.Columns.Select(name => Free(name, "Input")),
            .. _reference.Columns.Select(name => Free(name, "Reference")),
        ];
        Columns = [.. own, Added[0], Added[1], Groups.ProbabilityName(own), Added[2]];
    }

    /// <summary>They differ in more than case.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <param name="matches">In the order of the first input, with each row numbered within its own input.</param>
    public IEnumerable<object?[]> Rows(List<Pair> matches, Work work)
    {
        int next = 0;
        for (int row = 0; row < _first.Rows.Count; row++)
        {
            work.Progress("Writing rows", row, _first.Rows.Count);
            int start = next;
            for (; next < matches.Count && matches[next].Row == row; next++)
            {
                if (_kind != JoinKind.Unmatched)
                {
                    yield return Cells(row, matches[next].EarlierRow, matches[next]);
                }
            }

            if (next == start && _kind != JoinKind.Inner)
            {
                yield return Cells(row, null, null);
            }
        }

        IEnumerable<int> unmatched = _kind == JoinKind.Full
            ? Enumerable.Range(0, _reference.Rows.Count).Except(matches.Select(pair => pair.EarlierRow))
            : [];
        foreach (int other in unmatched)
        {
            yield return Cells(null, other, null);
        }
    }

    private object?[] Cells(int? row, int? other, Pair? pair)
    {
        object?[] cells = new object?[Columns.Count];
        cells[^4] = _first.Fill(cells, 0, row);
        cells[^3] = _reference.Fill(cells, _first.Columns.Count, other);
        cells[^2] = pair is { LogOdds: not float.NaN and var logOdds } ? Bits.ToProbability(logOdds) : null;
        cells[^1] = pair?.Similarity;
        return cells;
    }

    private sealed class Side(RowTable rows, IReadOnlyList<string> header)
    {
        private (RowBatch? Batch, int[] Sources) _latest;

        public RowTable Rows => rows;

        public IReadOnlyList<string> Columns { get; } = rows.Count == 0
            ? header
            : [.. rows.Batches[^1].InputColumns, .. FileColumn(rows.Batches[^1])];

        /// <returns>The row's id.</returns>
        public string? Fill(object?[] cells, int start, int? row)
        {
            if (row is null)
            {
                return null;
            }

            (RowBatch batch, int at) = rows[row.Value];
            _latest = _latest.Batch?.SourceColumns == batch.SourceColumns
                ? _latest
                : (batch, [.. batch.InputColumns.Select(batch.IndexOfColumn)]);
            for (int column = 0; column < Columns.Count; column++)
            {
                cells[start + column] = column == _latest.Sources.Length ? batch.File
                    : _latest.Sources[column] is >= 0 and var source ? batch.Value(at, source) : null;
            }

            return batch.Id(at);
        }

        private static string[] FileColumn(RowBatch batch)
        {
            bool IsTaken(string name) => batch.InputColumns.Contains(name, StringComparer.OrdinalIgnoreCase);
            return batch.IsOneOfSeveralFiles ? [ColumnSet.FreeName("SourceFile", IsTaken)] : [];
        }
    }
}
