using System.Globalization;
using SignFull.Core.Records.Cells;
using SignFull.Core.Records.Numbers;

namespace SignFull.Core.Records.Csv;

/// <summary>Finds where the table starts in a sample, and whether its first row names the columns.</summary>
internal sealed class HeaderFinder
{
    private const int MaxTitleRows = 20;

    private readonly CsvSample _sample;
    private readonly TextTable _rows;
    private readonly string[] _knownNames;

    /// <param name="knownNames">Names that the user or a matrix expects the file to have.</param>
    public HeaderFinder(CsvSample sample, string[] knownNames)
    {
        (_sample, _rows, _knownNames) = (sample, sample.Rows, knownNames);
        while (Start < _rows.Count - 1 && (sample.Filled(Start) == 0 || IsComment(Start)))
        {
            Start++;
        }

        int full = FirstFullRow();
        Start = full > Start && IsUnderTitle(full) ? full : Start;
        Verdict = Judge(Start);
    }

    public enum Evidence
    {
        None,
        Header,
        Data,
    }

    private enum Form
    {
        Empty,
        Word,
        Number,

        /// <summary>A date, a phone number, an e-mail address, a GUID or a vector.</summary>
        Code,
    }

    /// <summary>The table's first row; those above it are a title.</summary>
    public int Start { get; }

    public Evidence Verdict { get; }

    private static Form FormOf(ReadOnlySpan<char> cell)
    {
        if (NumberText.IsMissing(cell))
        {
            return Form.Empty;
        }

        int digits = 0;
        foreach (char c in cell[..Math.Min(cell.Length, 40)])
        {
            digits += char.IsAsciiDigit(c) ? 1 : 0;
        }

        bool isAddress = cell.IndexOf('@') is > 0 and int at && cell[at..].Contains('.');
        return NumberText.IsNumber(cell, out _) ? Form.Number
            : isAddress || Guid.TryParse(cell, out _) || (digits >= 6 && !char.IsLetter(cell[0]) && 2 * digits > Math.Min(cell.Length, 40)) || (digits > 1 && cell is ['[', .., ']']) ? Form.Code
            : Form.Word;
    }

    private static int? WholeNumber(ReadOnlySpan<char> cell) => int.TryParse(cell, NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : null;

    private static bool IsYear(ReadOnlySpan<char> cell) => WholeNumber(cell) is >= 1900 and < 2100;

    private bool IsComment(int row) => _rows.Text(row, 0) is ['#', ..] && Math.Abs(_rows.FieldCount(row) - _sample.Width) > (_sample.Width > 2 ? 1 : 0);

    /// <summary>The first row that is as wide as the table and more than half filled, as a title is not.</summary>
    private int FirstFullRow()
    {
        int most = 0;
        for (int row = Start; row < _rows.Count; row++)
        {
            most = Math.Max(most, _rows.FieldCount(row) == _sample.Width ? _sample.Filled(row) : 0);
        }

        for (int row = Start; row < Math.Min(_rows.Count, MaxTitleRows); row++)
        {
            int filled = _sample.Filled(row), spare = _rows.FieldCount(row) - _sample.Width;
            bool isFull = 2 * filled > most || (filled > 0 && _rows.Text(row, 0).IsEmpty && most == 2);
            if ((isFull && (spare == 0 || (spare == -1 && EndsInDelimiter(row)) || (spare == 1 && filled <= _sample.Width))) || HasKnownName(row))
            {
                return row;
            }
        }

        return Start;
    }

    /// <summary>Whether the rows below have one field more than this one, and it is always empty.</summary>
    public bool EndsInDelimiter(int header)
    {
        int last = _sample.Width - 1;
        bool isEmpty = _rows.FieldCount(header) == last && _sample.Agreeing > 1;
        for (int row = header + 1; row < _rows.Count; row++)
        {
            isEmpty &= _rows.FieldCount(row) != _sample.Width || _rows.Text(row, last).IsEmpty;
        }

        return isEmpty;
    }

    private bool IsUnderTitle(int row)
    {
        bool isPlain = true, isClearlyTable = _sample.Width > 2 || (_sample.Delimiter != ',' && _sample.Agreeing > 3 && _sample.Agreeing == _rows.Count - row);
        for (int above = Start; above < row; above++)
        {
            // One word over two columns may as well be the header of one column with delimiters in it.
            isPlain &= _sample.Filled(above) <= 1 && (isClearlyTable || _rows.FieldCount(above) > 1 || _rows.Text(above, 0).Contains(' '));
        }

        bool isSetApart = _sample.Filled(row - 1) == 0 || _rows.Lines![row] > _rows.Lines[row - 1] + 1;
        return Judge(row) switch
        {
            Evidence.Header => true,
            Evidence.None => row + 1 < _rows.Count && (isPlain || isSetApart),
            _ => isPlain && _sample.Width >= 8,
        };
    }

    private bool HasKnownName(int row)
    {
        for (int column = 0; column < _rows.FieldCount(row); column++)
        {
            foreach (string name in _knownNames)
            {
                if (_rows.Text(row, column).Equals(name, StringComparison.OrdinalIgnoreCase))
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>Over a column of numbers or codes, a word is a name, and one more of the same is data.</summary>
    private Evidence Judge(int row)
    {
        if (HasKnownName(row))
        {
            return Evidence.Header;
        }

        int names = 0, values = 0, years = 0;
        for (int column = 0; column < _rows.FieldCount(row); column++)
        {
            Form form = FormOf(_rows.Text(row, column)), below = row + 1 < _rows.Count ? FormBelow(row, column) : form;
            if (below is Form.Number or Form.Code)
            {
                if (column == 0 && (form == Form.Word || (_rows.Text(row, 0).IsEmpty && CountsUp(row))))
                {
                    return Evidence.Header;
                }

                bool isYear = row + 1 < _rows.Count && IsYear(_rows.Text(row, column)) && _rows.Text(row + 1, column).Length != 4;
                years += isYear ? 1 : 0;
                names += form == Form.Word ? 1 : 0;
                values += form == below && !isYear ? 1 : 0;
            }
        }

        return values == 0 ? (names + years > 0 ? Evidence.Header : Evidence.None)
            : 4 * names > values || CountsUp(row) ? Evidence.Header
            : Evidence.Data;
    }

    private Form FormBelow(int header, int column)
    {
        int words = 0, numbers = 0, codes = 0;
        for (int row = header + 1; row < Math.Min(_rows.Count, header + 21); row++)
        {
            Form form = FormOf(_rows.Text(row, column));
            words += form == Form.Word ? 1 : 0;
            numbers += form == Form.Number ? 1 : 0;
            codes += form == Form.Code ? 1 : 0;
        }

        return numbers + codes <= words ? Form.Word : numbers >= codes ? Form.Number : Form.Code;
    }

    /// <summary>Whether a row ends in 0, 1, 2, ... as pandas names columns, or in years. A run from 1 counts only over fractions.</summary>
    private bool CountsUp(int row)
    {
        int last = _rows.FieldCount(row) - 1, first = last;
        while (first > 0 && WholeNumber(_rows.Text(row, first - 1)) is { } before && before + 1 == WholeNumber(_rows.Text(row, first)))
        {
            first--;
        }

        if (last - first < 2 || row + 1 == _rows.Count || (first > 0 && FormOf(_rows.Text(row, first - 1)) == Form.Number))
        {
            return false;
        }

        int fractions = 0;
        for (int column = first; column <= last; column++)
        {
            fractions += _rows.Text(row + 1, column).ContainsAny('.', ',') ? 1 : 0;
        }

        return WholeNumber(_rows.Text(row, first)) switch
        {
            0 => true,
            1 => 2 * fractions > last - first + 1 && _rows.Count > 10,
            _ => IsYear(_rows.Text(row, first)),
        };
    }
}
