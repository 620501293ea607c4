using SignFull.Core.Common;
using SignFull.Core.Output.Parquet;
using SignFull.Core.Output.Xlsx;
using SignFull.Core.Records;

namespace SignFull.Core.Output;

/// <summary>
/// A table that is written row by row, and appears whole on <see cref="Commit"/> or not at all.
/// It may replace its own input.
/// </summary>
internal sealed class TableFile : IDisposable
{
    private readonly TablePlan _plan;
    private readonly Work _work;

    // Null in a dry run.
    private readonly AtomicFile? _file;
    private ITableWriter? _writer;
    private long _count;

    /// <param name="columns">Names that differ in more than case.</param>
    /// <param name="inputs">The files that the rows came from, read to their end. None for piped rows.</param>
    public TableFile(OutputRequest request, IReadOnlyList<string> columns, IReadOnlyList<FileTraits> inputs, Work work)
    {
        (_plan, _work) = (new TablePlan(request, columns, inputs), work);
        Replacement.Check(_plan, work);
        _file = request.IsDryRun ? null : new AtomicFile(request.Path);
    }

    public static void WriteAll(
        OutputRequest request, IReadOnlyList<string> columns, IEnumerable<object?[]> rows,
        IReadOnlyList<FileTraits> inputs, Work work)
    {
        using var file = new TableFile(request, columns, inputs, work);
        foreach (object?[] row in rows)
        {
            file.Write(row);
        }

        file.Commit();
    }

    /// <param name="cells">
    /// One for each column, as <see cref="RowBatch.Value"/> gives them. The span is not kept.
    /// </param>
    public void Write(params ReadOnlySpan<object?> cells)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(cells.Length, _plan.Columns.Count);
        _work.Progress("Writing rows", _count++);
        try
        {
            Writer()?.Write(cells);
        }
        catch (Exception e) when (e.IsFileFault())
        {
            throw FileErrors.WriteFailed(_plan.Path, e);
        }
    }

    public void Commit()
    {
        _file?.Append(_ => Writer()!.Finish());
        _work.Token.ThrowIfCancellationRequested();
        if (_plan.Replaced is { } input)
        {
            Replacement.CheckUnchanged(input);
        }

        _file?.Commit();
    }

    public void Dispose()
    {
        try
        {
            _writer?.Dispose();
        }
        catch (IOException)
        {
            // A full disk fails the last flush too, and the error that says so must not be replaced.
        }

        _file?.Dispose();
    }

    private ITableWriter? Writer() => _file is null ? null : _writer ??= _plan.Request.Format switch
    {
        FileFormat.Csv => new CsvWriter(_file.Stream, _plan, _work),
        FileFormat.JsonLines => new JsonLinesWriter(_file.Stream, _plan),
        FileFormat.Xlsx => new XlsxWriter(_file.Stream, _plan, _work),
        _ => new ParquetTableWriter(_file.Stream, _plan, _work),
    };
}
