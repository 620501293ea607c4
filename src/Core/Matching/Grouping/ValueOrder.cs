using System.Globalization;
using SignFull.Core.Common;
using SignFull.Core.Features.Text.Cleaning;
using SignFull.Core.Matching.Columns;
using SignFull.Core.Records;
using SignFull.Core.Records.Cells;
using SignFull.Core.Records.Numbers;

namespace SignFull.Core.Matching.Grouping;

/// <summary>
/// Orders rows by one column, as dates, numbers or text, whichever most of its values are. A row with no such
/// value comes last in either direction. Safe on many threads at once.
/// </summary>
internal sealed class ValueOrder : IComparer<int>
{
    private const int MaxExamples = 20_000;

    private readonly RowTable _rows;
    private readonly string _column;
    private readonly int _direction;
    private readonly Func<string, double?>? _read;

    /// <param name="parameter">What to call the column's source in messages.</param>
    /// <param name="options">Their culture says how to read 03/04/2020 and 1.234, where the values do not.</param>
    public ValueOrder(RowTable rows, string column, bool leastFirst, string parameter, DedupOptions options, Work work)
    {
        (_rows, _column, _direction) = (rows, column.Trim(), leastFirst ? 1 : -1);
        (RowTable examples, string? culture) = (options.Examples ?? rows, options.Culture);
        Require(examples, _column, parameter);
        string[] values =
            [.. ExampleRows(examples.Count).Select(row => TextOf(examples, (int)row)).Where(text => text.Length > 0)];
        if (2 * values.Count(text => ParsedDate.Read(text, false) is { IsValid: true }) > values.Length)
        {
            bool isDayFirst = IsDayFirst(values, parameter, culture, work);
            _read = text => ReadMoment(text, isDayFirst);
        }
        else if (2 * values.Count(text => NumberText.IsNumber(text, out _)) > values.Length)
        {
            DecimalMark mark = culture is not null ? Cultures.MarkOf(culture)
                : values.Any(text => NumberText.IsNumber(text, out DecimalMark own)
                    && own == DecimalMark.Comma) ? DecimalMark.Comma : DecimalMark.Point;
            _read = text => NumberText.Read(text, mark, out double number) == NumberProblem.None ? number : null;
        }

        if (_read is not null && Array.Find(values, text => _read(text) is null) is { } odd)
        {
            work.Warn($"{parameter} orders '{_column}' as dates or numbers, and {RowFault.Quote(odd)} is not one. "
                + "Rows with such values count as having none.");
        }
    }

    /// <summary>Whether the column holds dates or numbers.</summary>
    public bool IsQuantity => _read is not null;

    /// <summary>The rows of an input that show what a column holds. Of just those rows, it is all of them.</summary>
    public static IEnumerable<long> ExampleRows(long rowCount)
    {
        long step = Math.Max(rowCount / MaxExamples, 1);
        return Enumerable.Range(0, (int)(rowCount / step)).Select(at => at * step);
    }

    public static void Require(RowTable rows, string column, string parameter)
    {
        if (!rows.Batches.Any(batch => batch.IndexOfColumn(column) >= 0))
        {
            throw new SignFullException(ErrorId.ColumnNotFound, Fault.Argument,
                $"There is no column '{column}', which {parameter} asks for. "
                + $"Use one of {ColumnSet.List(rows.Batches[^1].InputColumns, 30)}.")
            { Target = column };
        }
    }

    /// <summary>Negative if the first row comes first.</summary>
    public int Compare(int x, int y)
    {
        (IComparable? one, IComparable? other) = (KeyOf(x), KeyOf(y));
        return one is null || other is null ? (one is null ? 1 : 0) - (other is null ? 1 : 0)
            : _direction * (one is string text ? StringComparer.OrdinalIgnoreCase.Compare(
                text, other) : one.CompareTo(other));
    }

    // In ticks. A time with no zone is taken to be in UTC.
    private static double? ReadMoment(string text, bool isDayFirst)
    {
        if (ParsedDate.Read(text, isDayFirst) is not { IsValid: true, Year: >= 1 } date)
        {
            return null;
        }

        bool isIso = text is [_, _, _, _, '-', ..];
        return isIso && DateTimeOffset.TryParse(
            text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out DateTimeOffset moment)
            ? moment.UtcTicks
            : new DateTime(date.Year, date.Month, 1).Ticks
                + ((((date.Day - 1) * 86400.0) + Math.Max(date.Second, 0)) * TimeSpan.TicksPerSecond);
    }

    private bool IsDayFirst(string[] values, string parameter, string? culture, Work work)
    {
        if (ParsedDate.AreDayFirst(values) is { } shown)
        {
            return shown;
        }

        if (culture is null
            && Array.Find(values, text => ParsedDate.Read(text, false) != ParsedDate.Read(text, true)) is { } open)
        {
            work.Warn($"No date in '{_column}' shows whether {RowFault.Quote(open)} has the day or the month first, "
                + $"so {parameter} reads the month first. "
                + "If that is wrong, name the file's culture, as in -Culture en-GB.");
        }

        return culture is not null
            && CultureInfo.GetCultureInfo(culture).DateTimeFormat.ShortDatePattern.StartsWith('d');
    }

    private IComparable? KeyOf(int row) =>
        TextOf(_rows, row) is { Length: > 0 } text ? _read is null ? text : _read(text) : null;

    private string TextOf(RowTable rows, int row)
    {
        (RowBatch batch, int at) = rows[row];
        string text = batch.IndexOfColumn(_column) is >= 0 and int column ? batch.ValueText(at, column).Trim() : "";
        return Fillers.IsKnown(text) ? "" : text;
    }
}
