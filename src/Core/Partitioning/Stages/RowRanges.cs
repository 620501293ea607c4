namespace SignFull.Core.Partitioning.Stages;

/// <summary>All rows, numbered from 0 across the files, and cut into equal ranges: one for each partition, however the files differ in size.</summary>
/// <param name="starts">The first row of each file, and then the number of rows.</param>
internal sealed class RowRanges(long[] starts, int partitionCount)
{
    private readonly long _size = Math.Max((starts[^1] + partitionCount - 1) / partitionCount, 1);

    public long RowCount => starts[^1];

    public (long Start, long End) OfFile(int file) => (starts[file], starts[file + 1]);

    public (long Start, long End) OfPartition(int partition) => (Math.Min(partition * _size, RowCount), Math.Min((partition + 1) * _size, RowCount));

    public int PartitionOf(long row) => (int)(row / _size);
}
