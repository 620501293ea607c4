using System.Globalization;
using System.Numerics;
using System.Text;
using System.Xml;
using SignFull.Core.Common;
using SignFull.Core.Records;
using SignFull.Core.Records.Workbooks;
using static System.FormattableString;

namespace SignFull.Core.Output.Xlsx;

/// <summary>
/// Writes rows of a worksheet. Text is always text, and what a spreadsheet would round or misdate is text too.
/// </summary>
internal sealed class SheetCells
{
    private const int MaxTextLength = 32_767;
    private const double LeastRounded = 1e15;
    private const int DaysTo1904 = 1462;

    private static readonly string Main = XlsxPackage.Main.NamespaceName;
    private static readonly NumberFormat Text = new(49, "@");
    private static readonly NumberFormat Date = new(-1, @"yyyy\-mm\-dd");
    private static readonly NumberFormat DateAndTime = new(-1, @"yyyy\-mm\-dd\ hh:mm:ss");
    private static readonly NumberFormat Time = new(21, "h:mm:ss");
    private static readonly NumberFormat Duration = new(46, "[h]:mm:ss");

    private readonly XmlWriter _xml;
    private readonly TablePlan _plan;
    private readonly CellStyles _styles;
    private readonly bool _countsFrom1904;
    private readonly string[] _letters;
    private readonly Dictionary<(int Column, Type Kind), NumberFormat> _formats = [];
    private string _rowNumber = "";

    public SheetCells(XmlWriter xml, TablePlan plan, CellAddress start, CellStyles styles, bool countsFrom1904)
    {
        (_xml, _plan, _styles, _countsFrom1904, NextRow) = (xml, plan, styles, countsFrom1904, start.Row);
        _letters = start.Column + plan.Columns.Count <= CellAddress.MaxColumns
            ? [.. Enumerable.Range(start.Column, plan.Columns.Count).Select(CellAddress.Letters)]
            : throw TooLarge(Invariant($"{CellAddress.MaxColumns:N0} columns"));
        List<string> columns = [.. plan.Columns];
        foreach (FileTraits input in plan.Inputs.Where(input => input.Sheet is not null))
        {
            foreach (((int column, Type kind), NumberFormat format) in input.Sheet!.Formats)
            {
                _formats.TryAdd((columns.IndexOf(input.Columns[column]), kind), format);
            }
        }
    }

    /// <summary>From zero.</summary>
    public int NextRow { get; private set; }

    /// <param name="styles">Of a header: the style of each cell, the last of which serves for the rest.</param>
    public void WriteRow(ReadOnlySpan<object?> cells, IReadOnlyList<string?>? styles = null)
    {
        _rowNumber = NextRow < CellAddress.MaxRows
            ? XmlConvert.ToString(++NextRow)
            : throw TooLarge(Invariant($"{CellAddress.MaxRows:N0} rows"));
        _xml.WriteStartElement("row", Main);
        _xml.WriteAttributeString("r", _rowNumber);
        for (int column = 0; column < cells.Length; column++)
        {
            if (cells[column] is { } value and not (DBNull or ""))
            {
                _xml.WriteStartElement("c", Main);
                _xml.WriteAttributeString("r", _letters[column] + _rowNumber);
                WriteCell(value, column, styles?[Math.Min(column, styles.Count - 1)]);
                _xml.WriteEndElement();
            }
        }

        _xml.WriteEndElement();
    }

    /// <summary>
    /// XML cannot hold control characters, so xlsx spells them _x0001_, and then has to guard text that looks so.
    /// </summary>
    private static string Escape(string text)
    {
        if (!text.AsSpan().ContainsAnyExceptInRange(' ', '\uD7FF') && !text.Contains("_x", StringComparison.Ordinal))
        {
            return text;
        }

        var escaped = new StringBuilder();
        for (int at = 0; at < text.Length; at++)
        {
            bool isPaired = char.IsSurrogatePair(text, at) || (at > 0 && char.IsSurrogatePair(text, at - 1));
            bool looksEscaped = text.AsSpan(at) is ['_', 'x', _, _, _, _, '_', ..]
                && text[(at + 2)..(at + 6)].All(char.IsAsciiHexDigit);
            bool isPlain = (isPaired || XmlConvert.IsXmlChar(text[at])) && !looksEscaped;
            _ = isPlain
                ? escaped.Append(text[at])
                : escaped.Append(CultureInfo.InvariantCulture, $"_x{(int)text[at]:X4}_");
        }

        return escaped.ToString();
    }

    /// <summary>
    /// The number's text; null if the value is no number, or if a spreadsheet would change its digits.
    /// </summary>
    private static string? NumberOf(object value)
    {
        bool isExact = value switch
        {
            double number => double.IsFinite(number),
            float number => float.IsFinite(number),
            decimal number => Math.Abs(number) < (decimal)LeastRounded && (decimal)(double)number == number,
            BigInteger number => Math.Abs((double)number) < LeastRounded,
            long or int or short or sbyte or ulong or uint or ushort or byte =>
                Math.Abs(((IConvertible)value).ToDouble(null)) < LeastRounded,
            _ => false,
        };
        return isExact ? InvariantText.Of(value) : null;
    }

    private void WriteCell(object value, int column, string? style)
    {
        value = value is DateOnly date ? date.ToDateTime(default) : value;
        (string? number, NumberFormat? usual) = value switch
        {
            DateTime time => (SerialOf(time), time.TimeOfDay == TimeSpan.Zero ? Date : DateAndTime),
            TimeOnly time => (NumberOf(time.ToTimeSpan().TotalDays), Time),
            TimeSpan { Ticks: >= 0 } span => (NumberOf(span.TotalDays), Duration),
            _ => (NumberOf(value), default(NumberFormat?)),
        };
        if (value is bool truth)
        {
            _xml.WriteAttributeString("t", "b");
            _xml.WriteElementString("v", Main, truth ? "1" : "0");
        }
        else if (number is not null)
        {
            NumberFormat? format =
                _formats.TryGetValue((column, NumberFormat.KindOf(value)), out NumberFormat own) ? own : usual;
            WriteStyle(format is { Id: not 0 } shown ? _styles.For(shown) : null);
            _xml.WriteElementString("v", Main, number);
        }
        else
        {
            WriteText(CellJson.TextOf(value), column, style);
        }
    }

    private void WriteText(string text, int column, string? style)
    {
        if (text.Length > MaxTextLength)
        {
            string place = $"column '{_plan.Columns[column]}' of its row {_rowNumber}";
            throw TooLarge(Invariant($"{MaxTextLength:N0} characters in a cell, and {place} has more"));
        }

        // Without the format, editing the cell would turn 00701 into a number and =1+1 into a formula.
        bool isFragile = text is [(>= '0' and <= '9') or '=' or '+' or '-' or '@', ..] && text.Length < 256;
        WriteStyle(style ?? (isFragile ? _styles.For(Text) : null));
        _xml.WriteAttributeString("t", "inlineStr");
        _xml.WriteStartElement("is", Main);
        _xml.WriteStartElement("t", Main);
        if (text.AsSpan().Trim().Length < text.Length)
        {
            _xml.WriteAttributeString("xml", "space", null, "preserve");
        }

        _xml.WriteString(Escape(text));
        _xml.WriteEndElement();
        _xml.WriteEndElement();
    }

    private void WriteStyle(string? style)
    {
        if (style is not null)
        {
            _xml.WriteAttributeString("s", style);
        }
    }

    /// <summary>
    /// Null before the workbook's calendar begins. Excel counts a 29 February 1900, so its first two months are unsafe.
    /// </summary>
    private string? SerialOf(DateTime time)
    {
        DateTime first = _countsFrom1904 ? new(1904, 1, 2) : new(1900, 3, 1);
        return time < first ? null : NumberOf(time.ToOADate() - (_countsFrom1904 ? DaysTo1904 : 0));
    }

    private SignFullException TooLarge(string limit) => InputLimits.Exceeded(
        $"Cannot write '{_plan.Path}': a worksheet holds at most {limit}. Write .csv or .parquet.", _plan.Path);
}
