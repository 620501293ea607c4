using System.Management.Automation;
using SignFull.Cmdlets;
using SignFull.Core.Records;

namespace SignFull;

/// <summary>One of a query's nearest reference rows, with their exact cosine and both rows.</summary>
public sealed class JoinedNeighbor : Neighbor
{
    private readonly (RowBatch Batch, int Row) _query;
    private readonly (RowBatch Batch, int Row) _match;

    internal JoinedNeighbor((RowBatch Batch, int Row) query, (RowBatch Batch, int Row) match, double cosine, int rank)
        : base(new Match(query.Batch.Id(query.Row), match.Batch.Id(match.Row), cosine, 0, (cosine, cosine), "Exact"), rank) => (_query, _match) = (query, match);

    /// <summary>The object that was piped in, or the row of the file. It is built when first asked for.</summary>
    public PSObject QueryRow => field ??= RowObjects.Original(_query.Batch, _query.Row);

    public PSObject MatchRow => field ??= RowObjects.Original(_match.Batch, _match.Row);

    /// <summary>The compared columns on one line; empty for vectors.</summary>
    public string QueryText => Text(_query.Batch, _query.Row);

    public string MatchText => Text(_match.Batch, _match.Row);

    private static string Text(RowBatch batch, int row) => batch.Layout is { Kind: RowKind.Text, Columns.Count: var columns }
        ? string.Join(" | ", Enumerable.Range(0, columns).Select(column => batch.Text(row, column).Trim().ToString()).Where(value => value.Length > 0))
        : "";
}
