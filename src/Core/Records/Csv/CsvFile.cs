using System.Text;
using SignFull.Core.Common;
using SignFull.Core.Records.Cells;
using SignFull.Core.Records.Files;
using SignFull.Core.Records.Headers;

namespace SignFull.Core.Records.Csv;

/// <summary>A delimited file: its dialect and columns, found from its first rows, and then its rows in chunks.</summary>
internal sealed class CsvFile
{
    private const int MaxCells = 1 << 20;
    private const int MaxTitleLength = 1 << 20;

    private readonly TextWindow _window;
    private readonly ReadOptions _options;
    private readonly Work _work;
    private readonly StringBuilder _title = new();
    private char? _delimiter;
    private bool _isDeclared;
    private CsvSample _sample;

    // Null while no row is in sight.
    private HeaderFinder? _header;

    /// <summary>
    /// Looks at the file, and uses up only its sep= and #TYPE lines and those above
    /// -HeaderRow.
    /// </summary>
    public CsvFile(TextWindow window, ReadOptions options, Work work, char? delimiter)
    {
        (_window, _options, _work, _delimiter) = (window, options, work, delimiter);
        while (window.Line != options.HeaderRow
            && window.FindLine(0, out ReadOnlySpan<char> line, out int next)
            && (TakePreamble(line.Trim('"')) || window.Line < options.HeaderRow))
        {
            SkipTitle(next, 1);
        }

        (_sample, _header) = Look();
    }

    /// <summary>Whether the content alone shows a table, rather than lines of text that happen to hold commas.</summary>
    public bool IsPlainlyTable
    {
        get
        {
            FirstRows rows = _sample.Rows;
            if (_isDeclared || _header is null || rows.Width == 1 || rows.FieldCount(_header.Start) == 1)
            {
                return _isDeclared;
            }

            int count = rows.Count - _header.Start;
            bool isPlainHeader = _header.IsNamedInCall
                || (_header.HasHeader && _header.Evidence is { IsOverValues: true, Names: > 0 });
            bool isProse = _sample.Delimiter is ',' or ';'
                && Start(200).Contains([_sample.Delimiter, ' '], StringComparison.Ordinal);
            return isPlainHeader
                ? 2 * rows.Agreeing >= count
                : !isProse && count > 1 && 10 * rows.Agreeing >= 8 * count;
        }
    }

    /// <summary>At least one table, unless the file is empty. Each is split only when its function is called, on any thread.</summary>
    public IEnumerable<Func<CellTable>> Tables()
    {
        if (!TryReadHeader(out ColumnSet columns, out bool isUnderlined))
        {
            yield break;
        }

        bool isList = columns.Count == 1 && _delimiter is null;
        bool endsInDelimiter = !isList && _header!.HasHeader && _sample.Rows.EndInDelimiter(_header.Start);
        var cutter = new CsvCutter(_window, _sample.Delimiter)
        {
            Joined = new JoinedRows(_sample.Delimiter, columns.Count, _sample.Rows.IsSpaced),
            TabsInRow = _sample.Delimiter == '\t' && !_window.Traits.QuotesEveryField
                ? columns.Count - 1
                : 0,
            QuotesAreText = _sample.Quotes.AreText,
            SkipsRowCounts = _options.HeaderRow is null && (columns.Count > 1 || isUnderlined),
        };
        do
        {
            CsvChunk chunk = Take(cutter, Math.Clamp(MaxCells / columns.Count, 1, CellTable.FullCount));
            yield return () =>
            {
                using (chunk)
                {
                    return chunk.Split(columns, endsInDelimiter, isList);
                }
            };
        }
        while (_window.FindLine(0, out _, out _));

        cutter.Joined.Warn(_window.Path, _work);
        if (cutter.RowCounts.Count > 0)
        {
            _work.Warn($"A count of rows affected is skipped at {cutter.RowCounts} of '{_window.Path}'. "
                + "To read it as data, give the header's line with -HeaderRow.");
        }
    }

    private ReadOnlySpan<char> Start(int length) =>
        _window.Text[..Math.Min(_window.Text.Length, length)];

    private bool TakePreamble(ReadOnlySpan<char> line)
    {
        // Excel pads the line with delimiters when it saves the file again.
        bool isSeparator = line.Length > 4 && line.StartsWith("sep=", StringComparison.OrdinalIgnoreCase)
            && line[4] != '"' && !line[4..].TrimEnd(' ').ContainsAnyExcept(line[4]);
        bool isPreamble = isSeparator || line.StartsWith("#TYPE ", StringComparison.Ordinal);
        _delimiter ??= isSeparator ? line[4] : null;
        _isDeclared |= isPreamble;
        return isPreamble;
    }

    /// <summary>
    /// Takes the best delimiter that splits the header. If none does, the file is one
    /// column.
    /// </summary>
    private (CsvSample, HeaderFinder?) Look()
    {
        List<CsvSample> samples = _delimiter is { } known
            ? [new(_window, known)]
            : CsvSample.Ranked(_window, _options.Header?.Count);
        foreach (CsvSample sample in samples.Where(sample => sample.Rows.Count > 0 && sample.Rows.Width > 1))
        {
            var header = new HeaderFinder(sample.Rows, _options);
            bool isListed = _options.Header?.Count == 1;
            bool isSplit = header.HasHeader
                ? sample.Rows.FieldCount(header.Start) > 1
                : sample == samples[0];
            if (isSplit && !isListed)
            {
                return (sample, header);
            }
        }

        return (samples[0], samples[0].Rows.Count == 0 ? null : new(samples[0].Rows, _options));
    }

    private bool TryReadHeader(out ColumnSet columns, out bool isUnderlined)
    {
        // A sample ends at a fixed length, which blank lines may have filled.
        while (_header is null && _window.FindLine(0, out _, out _))
        {
            using CsvChunk blanks = new CsvCutter(_window, _sample.Delimiter).Cut(1, CellTable.FullSize);
            SkipTitle(blanks.SourceLength, blanks.EndLine - _window.Line);
            (_sample, _header) = Look();
        }

        if (_header is null)
        {
            (columns, isUnderlined) = (new([]), false);
            return _options.HeaderRow > 1 && !_title.ToString().AsSpan().IsWhiteSpace()
                ? throw HeaderReader.NoSuchRow(_options, _window.Path)
                : false;
        }

        TableStart start = new HeaderReader(_sample.Rows, _header, _options, _window.Path, _work).Read();
        while (_window.Line < _sample.Rows.Line(start.TitleRows) && _window.FindLine(0, out _, out int next))
        {
            SkipTitle(next, 1);
        }

        Describe(start);
        for (int row = 0; row < start.HeaderRows; row++)
        {
            Take(new(_window, _sample.Delimiter), 1).Dispose();
        }

        (columns, isUnderlined) = (start.Columns, start.HeaderRows > 1);
        return true;
    }

    private void Describe(TableStart start)
    {
        FileTraits file = _window.Traits;
        _window.FindLine(0, out ReadOnlySpan<char> first, out _);
        int joints = first.Count(['"', _sample.Delimiter, '"']);
        file.QuotesEveryField = first is ['"', .., '"']
            && joints == _sample.Rows.FieldCount(start.TitleRows) - 1;
        file.Title = _title.ToString();
        file.Delimiter = _sample.Delimiter;
        file.HeaderCells = start.HeaderCells;
    }

    private void SkipTitle(int length, long lines)
    {
        ReadOnlySpan<char> text = _window.Text[..length];
        _title.Append(_title.Length + length <= MaxTitleLength ? text : []);
        _window.Advance(length, lines);
    }

    private CsvChunk Take(CsvCutter cutter, int rows)
    {
        CsvChunk chunk = cutter.Cut(rows, CellTable.FullSize);
        _window.Advance(chunk.SourceLength, chunk.EndLine - _window.Line);
        return chunk;
    }
}
