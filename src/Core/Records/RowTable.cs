namespace SignFull.Core.Records;

/// <summary>All the rows of one input, numbered from 0 across their batches.</summary>
internal sealed class RowTable
{
    private readonly List<RowBatch> _batches = [];
    private readonly List<int> _starts = [];

    public int Count { get; private set; }

    public IReadOnlyList<RowBatch> Batches => _batches;

    /// <summary>Null while the table is empty.</summary>
    public RowLayout? Layout => _batches.Count > 0 ? _batches[0].Layout : null;

    public (RowBatch Batch, int Row) this[int row]
    {
        get
        {
            int batch = BatchOf(row);
            return (_batches[batch], row - _starts[batch]);
        }
    }

    public void Add(RowBatch batch)
    {
        if (batch.Count > 0)
        {
            _batches.Add(batch);
            _starts.Add(Count);
            Count = checked(Count + batch.Count);
        }
    }

    public int StartOf(int batch) => _starts[batch];

    public int BatchOf(int row)
    {
        int at = _starts.BinarySearch(row);
        return at >= 0 ? at : ~at - 1;
    }

    public string Id(int row)
    {
        (RowBatch batch, int at) = this[row];
        return batch.Id(at);
    }
}
