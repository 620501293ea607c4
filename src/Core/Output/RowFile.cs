using SignFull.Core.Common;
using SignFull.Core.Records;
using SignFull.Core.Records.Cells;
using static System.FormattableString;

namespace SignFull.Core.Output;

/// <summary>
/// A <see cref="TableFile"/> of input rows:
/// their own columns, then extra ones, then SourceFile if several files were read.
/// </summary>
internal sealed class RowFile : IDisposable
{
    private const string SourceFile = nameof(SourceFile);

    private readonly string _path;
    private readonly Work _work;
    private readonly InputCells _input;
    private readonly TableFile _table;
    private readonly object?[] _cells;
    private readonly bool _namesFiles;
    private readonly int _extraCount;
    private long _unreadable;

    /// <param name="extras">A column of the input that has one of these names is renamed, with a warning.</param>
    /// <param name="namesFiles">False to leave out SourceFile.</param>
    public RowFile(
        OutputRequest request, IReadOnlyList<FileTraits> files, InputCells input, string[] extras,
        bool namesFiles, Work work)
    {
        (_path, _work, _input, _extraCount) = (request.Path, work, input, extras.Length);
        _namesFiles = namesFiles && files.Count > 1;
        string[] added = _namesFiles ? [.. extras, SourceFile] : extras;
        bool IsTaken(string name) => added.Contains(name, StringComparer.OrdinalIgnoreCase);
        string[] columns = [.. _input.Names.Select(name => IsTaken(name) ? Displace(name) : name), .. added];
        _cells = new object?[columns.Length];
        _table = new TableFile(request, columns, files, work);
    }

    /// <param name="extras">One for each extra column. Any more are ignored.</param>
    public void Write(RowBatch batch, int row, params ReadOnlySpan<object?> extras)
    {
        _input.Fill(batch, row, _cells);
        Finish(batch, row, extras);
    }

    /// <summary>Writes other values in a row's place, such as those of its merged group.</summary>
    /// <param name="batch">Null for values that stand for no row of the input.</param>
    /// <param name="values">One for each of the input's columns.</param>
    public void WriteValues(RowBatch? batch, int row, ReadOnlySpan<object?> values, params ReadOnlySpan<object?> extras)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, _input.Names.Count);
        values.CopyTo(_cells);
        Finish(batch, row, extras);
    }

    public void Commit()
    {
        // Before the file appears, so that -WarningAction Stop leaves the old one.
        if (_unreadable > 0)
        {
            _work.Warn($"Rows that could not be read, and were not compared, are kept in '{_path}': "
                + Invariant($"{_unreadable:N0}. Fields beyond the last column are joined into it."));
        }

        _table.Commit();
    }

    public void Dispose() => _table.Dispose();

    private void Finish(RowBatch? batch, int row, ReadOnlySpan<object?> extras)
    {
        extras[.._extraCount].CopyTo(_cells.AsSpan(_input.Names.Count));
        if (_namesFiles)
        {
            _cells[^1] = batch?.File;
        }

        _unreadable += batch is not null && batch.IsUnreadable(row) ? 1 : 0;
        _table.Write(_cells);
    }

    private string Displace(string name)
    {
        string renamed = ColumnSet.Displaced(name, _input.Names);
        _work.Warn($"The input has a column '{name}', a name that the output uses. It comes out as '{renamed}'.");
        return renamed;
    }
}
