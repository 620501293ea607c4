using Parquet;
using Parquet.Schema;
using SignFull.Core.Common;

namespace SignFull.Core.Output.Parquet;

/// <summary>
/// Parquet needs each column's type before its first value, and the last row may change it. So the rows wait on disk.
/// </summary>
internal sealed class ParquetTableWriter(Stream stream, TablePlan plan, Work work) : ITableWriter
{
    private const int RowsPerGroup = 1 << 17;
    private const long BytesPerGroup = 32 << 20;

    private readonly CellSpool _spool = new();
    private readonly ColumnType[] _types = [.. plan.Columns.Select(_ => new ColumnType())];
    private long _count;

    public void Write(ReadOnlySpan<object?> cells)
    {
        for (int column = 0; column < cells.Length; column++)
        {
            _types[column].Add(cells[column]);
            _spool.Write(cells[column]);
        }

        _count++;
    }

    // The library is asynchronous throughout, and must not come back to a thread that is waiting for it.
    public void Finish() => Task.Run(WriteAllAsync).GetAwaiter().GetResult();

    public void Dispose() => _spool.Dispose();

    private async Task WriteAllAsync()
    {
        // A file must have a column, even if the input had none.
        IEnumerable<Field> fields = _types.Select((type, column) => type.ToField(plan.Columns[column]));
        var bare = new ColumnType().ToField(Records.Cells.ColumnSet.BareName);
        var schema = new ParquetSchema(fields.DefaultIfEmpty(bare));
        ColumnBuffer[] columns =
            [.. _types.Zip(schema.GetDataFields(), (type, field) => ColumnBuffer.For(type.Kind, field))];
        await using ParquetWriter writer =
            await ParquetWriter.CreateAsync(schema, stream, cancellationToken: work.Token);
        _spool.Rewind();
        for (long row = 0; row < _count;)
        {
            work.Token.ThrowIfCancellationRequested();
            long last = Math.Min(row + RowsPerGroup, _count), end = _spool.Position + BytesPerGroup;
            for (; row < last && _spool.Position < end; row++)
            {
                for (int column = 0; column < columns.Length; column++)
                {
                    columns[column].Add(_spool.Read(_types[column].IsList));
                }
            }

            using ParquetRowGroupWriter group = writer.CreateRowGroup();
            foreach (ColumnBuffer column in columns)
            {
                await column.WriteAsync(group, work.Token);
            }
        }
    }
}
