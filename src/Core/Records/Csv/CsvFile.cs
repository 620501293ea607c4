using SignFull.Core.Common;
using SignFull.Core.Records.Cells;
using SignFull.Core.Records.Files;
using SignFull.Core.Records.Numbers;
using static System.FormattableString;

namespace SignFull.Core.Records.Csv;

/// <summary>A delimited file: its dialect and columns, found from its first rows, and then its rows in chunks.</summary>
internal sealed class CsvFile
{
    private const int MaxCells = 1 << 20;

    private readonly TextWindow _window;
    private readonly ReadOptions _options;
    private readonly Work _work;
    private readonly CsvSample _sample;
    private readonly HeaderFinder? _header;
    private readonly bool _isDeclared;

    /// <summary>Looks at the file, and uses up only its sep= and #TYPE lines.</summary>
    public CsvFile(TextWindow window, ReadOptions options, Work work, char? delimiter)
    {
        (_window, _options, _work) = (window, options, work);
        while (window.FindLine(0, out ReadOnlySpan<char> line, out int next) && IsPreamble(line.Trim('"'), ref delimiter))
        {
            window.Traits.Title += window.Text[..next].ToString();
            window.Advance(next, 1);
            _isDeclared = true;
        }

        _sample = delimiter is { } known ? new CsvSample(window, known) : CsvSample.Best(window, options.Header?.Count);
        if (options.Header is not null || _sample.Rows.Count == 0)
        {
            return;
        }

        string[] names = ["id", .. options.IdProperty is { } id ? [id] : Array.Empty<string>(), .. options.KeyColumns, .. (options.Property ?? options.Expected?.Columns ?? []).Take(20)];
        _header = new HeaderFinder(_sample, names);
        if (delimiter is null && _sample.Delimiter != ',' && _sample.Rows.FieldCount(_header.Start) == 1)
        {
            _sample = new CsvSample(window, ',');
            _header = new HeaderFinder(_sample, names);
        }
    }

    /// <summary>Whether the content alone shows a table, rather than lines of text that happen to hold commas.</summary>
    public bool IsPlainlyTable
    {
        get
        {
            if (_isDeclared || _header is null || _sample.Width == 1)
            {
                return _isDeclared;
            }

            int rows = _sample.Rows.Count - _header.Start;
            if (_header.Verdict == HeaderFinder.Evidence.Header)
            {
                return 2 * _sample.Agreeing >= rows && _sample.Rows.FieldCount(_header.Start) > 1;
            }

            bool isProse = _sample.Delimiter is ',' or ';' && _window.Text[..Math.Min(_window.Text.Length, 200)].Contains([_sample.Delimiter, ' '], StringComparison.Ordinal);
            return !isProse && rows > 1 && 10 * _sample.Agreeing >= 8 * rows;
        }
    }

    /// <summary>At least one table, unless the file is empty. Each is split only when its function is called, on any thread.</summary>
    public IEnumerable<Func<CellTable>> Tables()
    {
        if (_sample.Rows.Count == 0)
        {
            yield break;
        }

        var cutter = new CsvCutter(_window, _sample.Delimiter);
        _window.Traits.Delimiter = _sample.Delimiter;
        ColumnSet columns = ReadHeader(cutter);
        bool endsInDelimiter = _header?.EndsInDelimiter(_header.Start) == true, warned = false;
        do
        {
            CsvChunk chunk = Take(cutter, Math.Clamp(MaxCells / columns.Count, 1, CellTable.FullCount));
            warned = warned || WarnOfSwallowedRows(chunk, columns.Count);
            yield return () => chunk.Split(columns, endsInDelimiter);
        }
        while (_window.FindLine(0, out _, out _));
    }

    private static bool IsPreamble(ReadOnlySpan<char> line, ref char? delimiter)
    {
        // Excel pads the line with delimiters when it saves the file again.
        if (line.Length > 4 && line.StartsWith("sep=", StringComparison.OrdinalIgnoreCase) && !line[4..].TrimEnd(' ').ContainsAnyExcept(line[4]))
        {
            delimiter ??= line[4];
            return true;
        }

        return line.StartsWith("#TYPE ", StringComparison.Ordinal);
    }

    private CsvChunk Take(CsvCutter cutter, int rows)
    {
        CsvChunk chunk = cutter.Cut(rows, CellTable.FullSize);
        _window.Advance(chunk.SourceLength, chunk.EndLine - _window.Line);
        return chunk;
    }

    private ColumnSet ReadHeader(CsvCutter cutter)
    {
        if (_header is null)
        {
            return Name([.. _options.Header!.Select(name => name.Trim())]);
        }

        TextTable rows = _sample.Rows;
        int start = _header.Start, width = rows.FieldCount(start);
        if (width > InputLimits.Columns)
        {
            throw InputLimits.TooManyColumns(_window.Path);
        }

        if (Enumerable.Range(0, start).FirstOrDefault(row => _sample.Filled(row) > 0, -1) is >= 0 and int title)
        {
            _work.Warn(Invariant($"The table in '{_window.Path}' starts at line {rows.Lines![start]}; what is above it ({RowFault.Quote(rows.Text(title, 0))}) is skipped as a title. If that is wrong, give -Delimiter or -Header."));
        }

        string[] cells = new string[width];
        for (int column = 0; column < width; column++)
        {
            cells[column] = rows.Text(start, column).Trim().ToString();
        }

        bool isData = _header.Verdict == HeaderFinder.Evidence.Data;
        bool isUnderlined = start + 1 < rows.Count && rows.Text(start + 1, 0).StartsWith("--") && rows.Text(start + 1, width - 1).StartsWith("--")
            && !rows.Text(start + 1, 0).ContainsAnyExcept('-');
        for (int skipped = 0; skipped < start; skipped++)
        {
            using CsvChunk line = cutter.Cut(1, CellTable.FullSize);
            _window.Traits.Title += _window.Text[..line.SourceLength].ToString();
            _window.Advance(line.SourceLength, line.EndLine - _window.Line);
        }

        _window.FindLine(0, out ReadOnlySpan<char> first, out _);
        _window.Traits.QuotesEveryField = first is ['"', .., '"'] && first.Count(['"', _sample.Delimiter, '"']) == width - 1;
        _window.Traits.HeaderCells = isData ? null : [.. cells];
        for (int skipped = 0; skipped < (isData ? 0 : isUnderlined ? 2 : 1); skipped++)
        {
            Take(cutter, 1).Dispose();
        }

        return isData ? Number(cells) : Name(width == _sample.Width + 1 && _sample.Agreeing > 1 && cells[^1].Length == 0 ? cells[..^1] : cells);
    }

    private ColumnSet Number(string[] firstRow)
    {
        if (!Array.TrueForAll(firstRow, cell => NumberText.IsNumber(cell, out _)))
        {
            _work.Warn($"'{_window.Path}' seems to have no header, so its first line is a row and its columns are H1, H2, ... Name them with -Header; if the line is a header after all, name one of its columns in -Property or -IdProperty.");
        }

        int width = _sample.Agreeing > 1 ? _sample.Width : firstRow.Length;
        return new([.. Enumerable.Range(1, width).Select(ColumnSet.Placeholder)], ColumnOrigin.Numbered);
    }

    /// <summary>Fills in names that are empty, and tells apart those that repeat.</summary>
    private ColumnSet Name(string[] names)
    {
        var taken = new HashSet<string>(names, StringComparer.OrdinalIgnoreCase);
        var uses = new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase);
        var renamed = new List<string>();
        for (int column = 0; column < names.Length; column++)
        {
            string name = names[column];
            int use = uses[name] = uses.GetValueOrDefault(name) + 1;
            if (name.Length == 0)
            {
                taken.Add(names[column] = ColumnSet.FreeName(ColumnSet.Placeholder(use), taken.Contains));
            }
            else if (use > 1)
            {
                taken.Add(names[column] = ColumnSet.FreeName(name, taken.Contains, use));
                renamed.Add(names[column]);
            }
        }

        if (renamed.Count > 0)
        {
            _work.Warn($"'{_window.Path}' repeats column names. The later ones are called {ColumnSet.List(renamed)}.");
        }

        return new(names);
    }

    /// <summary>Two stray quotes can make valid CSV of several rows. Each of its lines then still has a whole row's delimiters.</summary>
    private bool WarnOfSwallowedRows(CsvChunk chunk, int width)
    {
        if (width == 1 || chunk.SpanningRows.Count == 0)
        {
            return false;
        }

        ReadOnlySpan<char> rest = chunk.Text.Span;
        for (int row = 0; row <= chunk.SpanningRows[^1]; row++)
        {
            int lines = 0, whole = 0;
            for (bool isOpen = true, isInQuotes = false; isOpen; isOpen = isInQuotes)
            {
                ReadOnlySpan<char> line = rest[..rest.IndexOfAny('\n', '\r')];
                rest = rest[(line.Length + (rest[line.Length..] is ['\r', '\n', ..] ? 2 : 1))..];
                isInQuotes ^= line.Count('"') % 2 == 1;
                lines++;
                whole += line.Count(_sample.Delimiter) == width - 1 ? 1 : 0;
            }

            if (lines > 1 && whole == lines)
            {
                _work.Warn(Invariant($"Lines {chunk.Lines[row]} to {chunk.Lines[row] + lines - 1} of '{_window.Path}' are read as one row, because a quoted field spans them, but each looks like a row of its own. If they are, remove or double the quote on the first."));
                return true;
            }
        }

        return false;
    }
}
