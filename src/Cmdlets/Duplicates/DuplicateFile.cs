using SignFull.Core.Common;
using SignFull.Core.Matching.Grouping;
using SignFull.Core.Output;
using SignFull.Core.Records;

namespace SignFull.Cmdlets;

/// <summary>Find-NearDuplicate's output as a file, with the columns that its objects would have.</summary>
internal sealed class DuplicateFile : IDuplicateOutput
{
    private static readonly string[] PairColumns =
    [
        nameof(DuplicatePair.QueryId),
        nameof(DuplicatePair.MatchId),
        nameof(DuplicatePair.Similarity),
        nameof(DuplicatePair.StandardError),
        nameof(DuplicatePair.MatchProbability),
    ];

    private readonly InputCells _input;

    // One of the two is open.
    private readonly TableFile? _pairs;
    private readonly RowFile? _rows;

    /// <param name="standing">The columns that say where a row stands.</param>
    public DuplicateFile(
        OutputRequest request, ReturnKind kind, string[] standing, IReadOnlyList<FileTraits> files,
        RowTable rows, Work work)
    {
        _input = InputCells.Of(files, rows.Batches);
        if (kind == ReturnKind.Pairs)
        {
            _pairs = new TableFile(request, PairColumns, files, work);
            return;
        }

        string[] extras = kind switch
        {
            ReturnKind.Unique => [],
            ReturnKind.Merged => RecordMerger.AddedColumns(Columns),
            _ => standing,
        };
        _rows = new RowFile(request, files, _input, extras, namesFiles: kind != ReturnKind.Merged, work);
    }

    public IReadOnlyList<string> Columns => _input.Names;

    public void WriteOriginal(RowBatch batch, int row) => _rows!.Write(batch, row);

    public void WriteRow(RowBatch batch, int row, params ReadOnlySpan<object?> standing) =>
        _rows!.Write(batch, row, standing);

    public void WriteOutside(OutsideKeeper keeper, RowBatch batch, int row, params ReadOnlySpan<object?> standing)
    {
        var known = new Dictionary<string, object?>(StringComparer.OrdinalIgnoreCase)
        {
            [batch.IdColumn ?? ""] = keeper.Id,
        };
        foreach ((string name, string? value) in keeper.Columns.Zip(keeper.Values))
        {
            known[name] = value;
        }

        _rows!.WriteValues(null, 0, [.. Columns.Select(name => known.GetValueOrDefault(name))], standing);
    }

    public void WriteMerged(RowBatch batch, int row, object?[] values)
    {
        object?[] cells = Array.ConvertAll(values, value => value is IdList ids ? ids.ToString() : value);
        _rows!.WriteValues(batch, row, cells.AsSpan(0, Columns.Count), cells.AsSpan(Columns.Count));
    }

    public void WritePair(DuplicatePair pair) =>
        _pairs!.Write(pair.QueryId, pair.MatchId, pair.Similarity, pair.StandardError, pair.MatchProbability);

    public void Finish()
    {
        _pairs?.Commit();
        _rows?.Commit();
    }

    public void Dispose()
    {
        _pairs?.Dispose();
        _rows?.Dispose();
    }
}
