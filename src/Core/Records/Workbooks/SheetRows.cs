using System.Globalization;
using ExcelDataReader;
using SignFull.Core.Common;
using static System.FormattableString;

namespace SignFull.Core.Records.Workbooks;

/// <summary>The rows of a sheet from its first to its last, with the values that a person sees in the cells.</summary>
internal sealed class SheetRows
{
    private readonly IExcelDataReader _reader;
    private readonly string _path;
    private readonly Work _work;
    private readonly Queue<CellRange> _mergesBelow;
    private readonly List<(CellRange Range, object? Value)> _openMerges = [];

    public SheetRows(IExcelDataReader reader, SheetSurvey survey, string path, Work work)
    {
        (_reader, Survey, _path, _work) = (reader, survey, path, work);
        if ((survey.LastRow + 1L) * reader.FieldCount > UnpackLimits.MaxCells)
        {
            var corner = new CellAddress(survey.LastRow, reader.FieldCount - 1);
            throw InputLimits.Exceeded(
                $"The sheet '{Name}' of '{path}' reaches to {corner}, "
                + Invariant($"which is more than {UnpackLimits.MaxCells:N0} cells, the limit. ")
                + "Delete the rows and columns that are not used, or save it as CSV.", path);
        }

        TallMerges = [.. (reader.MergeCells ?? []).Where(IsTall).OrderBy(range => range.FromRow)];
        _mergesBelow = new(TallMerges);
    }

    public string Name => _reader.Name;

    public SheetSurvey Survey { get; }

    /// <summary>Merged cells that span rows, from the top down.</summary>
    public IReadOnlyList<CellRange> TallMerges { get; }

    /// <summary>The number of the row that was last read, from zero.</summary>
    public int Row { get; private set; } = -1;

    /// <summary>The first number format of each column for each kind of value.</summary>
    public Dictionary<(int Column, Type Kind), NumberFormat> Formats { get; } = [];

    /// <summary>The next row that is not empty, or null at the end.</summary>
    public object?[]? Next() => FormatErrors.Guard(Workbook.Kind, _path, () =>
    {
        object?[] cells = new object?[Survey.ColumnCount];
        while (Row < Survey.LastRow)
        {
            _work.Progress("Reading rows", ++Row, Survey.LastRow);
            Read(cells);
            if (Array.Exists(cells, cell => cell is not null))
            {
                FillMerged(cells);
                return cells;
            }
        }

        return null;
    });

    /// <summary>
    /// A whole number keeps the zeros that its format puts in front, as postcodes and part numbers have.
    /// </summary>
    private static object FromNumber(double number, string? format)
    {
        if (!double.IsInteger(number) || Math.Abs(number) >= 1L << 53)
        {
            return number;
        }

        bool isCode = format is ['0', '0', ..] && !format.AsSpan().ContainsAnyExcept(@"0-\") && number >= 0;
        return isCode ? ((long)number).ToString(format, CultureInfo.InvariantCulture) : (long)number;
    }

    /// <summary>A time of day is stored as that time on day zero of either of Excel's calendars.</summary>
    private static object FromDate(DateTime time, string? format)
    {
        bool isDayZero = time is { Year: 1899, Month: 12, Day: >= 30 } or { Year: 1904, DayOfYear: 1 };
        return isDayZero && !format.AsSpan().ContainsAny("yY") ? TimeOnly.FromDateTime(time) : time;
    }

    private bool IsTall(CellRange range) =>
        range.ToRow > range.FromRow && range.FromColumn >= Survey.FirstColumn && range.FromColumn <= Survey.LastColumn;

    private void Read(object?[] cells)
    {
        if (!_reader.Read())
        {
            throw FormatErrors.Damaged(Workbook.Kind, _path);
        }

        for (int index = 0; index < cells.Length; index++)
        {
            int column = Survey.FirstColumn + index;
            cells[index] = _reader.GetValue(column) switch
            {
                null => Survey.Errors.GetValueOrDefault(new(Row, column)),
                string text => text.Length > 0 ? text : null,
                bool truth => truth,
                object value => Formatted(value, index),
            };
        }
    }

    private object Formatted(object value, int index)
    {
        int column = Survey.FirstColumn + index;
        string? format = _reader.GetNumberFormatString(column);
        value = value switch
        {
            double number => FromNumber(number, format),
            int number => FromNumber(number, format),
            DateTime time => FromDate(time, format),

            // The fraction of a day is not exact, and Excel shows no less than a millisecond.
            TimeSpan span => TimeSpan.FromMilliseconds(Math.Round(span.TotalMilliseconds)),
            _ => value,
        };
        if (format is not null && value is not string)
        {
            Formats.TryAdd((index, NumberFormat.KindOf(value)), new(_reader.GetNumberFormatIndex(column), format));
        }

        return value;
    }

    /// <summary>
    /// A cell that is merged over several rows belongs to each. One that is merged across stays in its first column.
    /// </summary>
    private void FillMerged(object?[] cells)
    {
        while (_mergesBelow.TryPeek(out CellRange? range) && range.FromRow <= Row)
        {
            object? value = range.FromRow == Row ? cells[range.FromColumn - Survey.FirstColumn] : null;
            _openMerges.Add((_mergesBelow.Dequeue(), value));
        }

        _openMerges.RemoveAll(merge => merge.Range.ToRow < Row);
        foreach ((CellRange range, object? value) in _openMerges)
        {
            cells[range.FromColumn - Survey.FirstColumn] ??= value;
        }
    }
}
