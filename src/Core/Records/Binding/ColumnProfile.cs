using System.Collections;
using SignFull.Core.Records.Cells;
using SignFull.Core.Records.Numbers;

namespace SignFull.Core.Records.Binding;

/// <summary>What the cells of one column hold in a sample.</summary>
internal sealed class ColumnProfile
{
    private const int RowsToJudgeWords = 50;

    private readonly List<int> _lengths = [];
    private readonly int _rowCount;
    private readonly bool _isBare;
    private int _filled;
    private int _numbers;
    private int _money;
    private int _quantities;
    private int _pairs;
    private int _plainVectors;

    public ColumnProfile(CellTable table, List<int> rows, int column)
    {
        (_rowCount, _isBare) = (rows.Count, table.Columns.Origin == ColumnOrigin.Bare);
        foreach (int row in rows)
        {
            if (table.Typed(row, column) is { } typed)
            {
                Add(typed);
            }
            else
            {
                Add(table.Text(row, column), row);
            }

            // Most columns of most files are words, and show it at once.
            if (_filled == RowsToJudgeWords && _numbers + _quantities + _lengths.Count == 0)
            {
                break;
            }
        }
    }

    public bool IsBlank => _filled == 0;

    public bool IsNumeric => _numbers > _pairs && 2 * _numbers >= _filled;

    /// <summary>Sums of money do not count: nobody takes a few prices for coordinates.</summary>
    public bool IsAlmostAllNumbers => IsNumeric && 5 * (_numbers - _money) >= 4 * _filled;

    /// <summary>Numeric, or so but for units such as % and kg.</summary>
    public bool IsMeasured => _numbers + _quantities > 0 && 2 * (_numbers + _quantities) >= _filled;

    /// <summary>Arrays, cells such as [1, 2] or runs of eight numbers, in most rows and mostly of one length, as lists of tags or phone numbers are not.</summary>
    public bool IsPlainlyVector => _plainVectors > 0 && (_isBare ? 2 * _plainVectors >= _filled : 2 * _plainVectors >= _rowCount && 2 * CommonLength.Count() >= _lengths.Count);

    /// <summary>Also short runs of numbers without brackets, which could be phone numbers.</summary>
    public bool MayBeVector => _lengths.Count > 0 && 2 * _lengths.Count >= _filled;

    /// <summary>Every cell arrived as a number, and not as text.</summary>
    public bool IsTypedNumbers => TypedNumbers > 0 && TypedNumbers == _filled;

    /// <summary>The commonest length of its vectors; the earlier on a tie.</summary>
    public int Length => CommonLength.Key;

    /// <summary>Numbers that can only have a decimal point.</summary>
    public int Points { get; private set; }

    public int Commas { get; private set; }

    /// <summary>The first row whose number reads both ways, or -1.</summary>
    public int AmbiguousRow { get; private set; } = -1;

    /// <summary>Numbers other than zero that have neither mark, or arrived as numbers.</summary>
    public int Unmarked { get; private set; }

    private int TypedNumbers { get; set; }

    private IGrouping<int, int> CommonLength => _lengths.GroupBy(length => length).MaxBy(group => group.Count())!;

    public bool HasLength(int length) => _lengths.Contains(length);

    private void Add(object cell)
    {
        if (((cell as IDictionary)?.Values ?? cell as Array) is not { } items)
        {
            int count = NumberText.Read(cell, out _) == NumberProblem.NotANumber ? 0 : 1;
            (_filled, _numbers, TypedNumbers, Unmarked) = (_filled + 1, _numbers + count, TypedNumbers + count, Unmarked + count);
            return;
        }

        int seen = 0, numbers = 0;
        foreach (object? item in items)
        {
            numbers += NumberText.Read(item, out _) == NumberProblem.NotANumber ? 0 : 1;
            if (++seen == 16)
            {
                break;
            }
        }

        // An object of numbers, such as a latitude and a longitude, is a vector only if asked for.
        _filled += seen > 0 ? 1 : 0;
        if (2 * numbers > seen || (_isBare && numbers > 0))
        {
            _lengths.Add(items.Count);
            _plainVectors += items is Array { Length: > 1 } ? 1 : 0;
        }
    }

    private void Add(ReadOnlySpan<char> cell, int row)
    {
        if (NumberText.IsMissing(cell))
        {
            return;
        }

        _filled++;
        if (NumberText.IsNumber(cell, out DecimalMark mark))
        {
            // (1,2) is a debit or a point. It is a point where the column has no other number.
            if (mark is DecimalMark.Comma or DecimalMark.Either && cell.Trim() is ['(', .., ')']
                && VectorText.Length(cell) == 2)
            {
                _pairs++;
                _lengths.Add(2);
            }

            _numbers++;
            _money += NumberText.IsMoney(cell) ? 1 : 0;
            Points += mark == DecimalMark.Point ? 1 : 0;
            Commas += mark == DecimalMark.Comma ? 1 : 0;
            Unmarked += mark == DecimalMark.None && cell.ContainsAnyInRange('1', '9') ? 1 : 0;
            AmbiguousRow = mark == DecimalMark.Either && AmbiguousRow < 0 ? row : AmbiguousRow;
        }
        else if (NumberText.IsNotFinite(cell))
        {
            _numbers++;
        }
        else if (VectorText.Length(cell) is int length && length > (VectorText.HasBrackets(cell) ? 0 : 1))
        {
            _lengths.Add(length);
            _plainVectors += length >= (VectorText.HasBrackets(cell) ? 2 : VectorText.PlainLength) ? 1 : 0;
        }
        else
        {
            _quantities += NumberText.IsQuantity(cell) ? 1 : 0;
        }
    }
}
