using Parquet.Schema;

namespace SignFull.Core.Output.Parquet;

/// <summary>The numbers are in order of width.</summary>
internal enum ValueKind
{
    None,
    Int32,
    Int64,
    Single,
    Double,
    Decimal,
    Boolean,
    Date,
    Timestamp,
    Time,
    Text,
}

/// <summary>
/// The narrowest type that holds every value of a column unchanged. Where none does, the column is text.
/// </summary>
internal sealed class ColumnType
{
    private const int DecimalDigits = 28;

    private ValueKind _kind;
    private bool _hasLists;
    private bool _hasSingles;
    private bool _hasNesting;
    private bool _hasLongWholes;
    private bool _hasLocalTimes;
    private int _scale;
    private int _wholeDigits;

    public bool IsList => _hasLists && !_hasSingles && !_hasNesting;

    /// <summary>Of the values or, in a list, of their items.</summary>
    public ValueKind Kind => _kind switch
    {
        _ when _hasLists && !IsList => ValueKind.Text,
        ValueKind.None => ValueKind.Text,
        ValueKind.Double when _hasLongWholes => ValueKind.Text,
        ValueKind.Decimal when _scale + _wholeDigits > DecimalDigits => ValueKind.Text,
        _ => _kind,
    };

    public void Add(object? cell)
    {
        _hasLists |= cell is Array;
        _hasSingles |= cell is not (null or DBNull or Array);
        if (cell is float[] or double[])
        {
            Widen((cell is float[]) ? ValueKind.Single : ValueKind.Double);
            return;
        }

        foreach (object? item in cell as Array ?? (object?[])[cell])
        {
            _hasNesting |= item is System.Collections.ICollection;
            Widen(KindOf(item));
        }
    }

    public Field ToField(string name) =>
        IsList ? new ListField(name, ToDataField(ListField.ElementName)) : ToDataField(name);

    private DataField ToDataField(string name) => Kind switch
    {
        ValueKind.Int32 => new DataField<int?>(name),
        ValueKind.Int64 => new DataField<long?>(name),
        ValueKind.Single => new DataField<float?>(name),
        ValueKind.Double => new DataField<double?>(name),
        ValueKind.Boolean => new DataField<bool?>(name),
        ValueKind.Date => new DataField<DateOnly?>(name),
        ValueKind.Decimal => new DecimalDataField(name, DecimalDigits, _scale, isNullable: true),
        ValueKind.Timestamp => new DateTimeDataField(
            name, DateTimeFormat.Timestamp, !_hasLocalTimes, DateTimeTimeUnit.Micros, isNullable: true),
        ValueKind.Time =>
            new TimeDataField(name, TimeUnitPrecision.Micros, isNullable: true) { IsAdjustedToUtc = false },
        _ => new DataField<string?>(name),
    };

    private ValueKind KindOf(object? value)
    {
        switch (value)
        {
            case long or uint or ulong:
                decimal whole = Math.Abs(((IConvertible)value).ToDecimal(null));
                _hasLongWholes |= whole > 1L << 53;
                return value is ulong && whole > long.MaxValue ? ValueKind.Text : ValueKind.Int64;
            case decimal number:
                _scale = Math.Max(_scale, number.Scale);
                string wholePart = Records.InvariantText.Of(decimal.Truncate(Math.Abs(number)));
                _wholeDigits = Math.Max(_wholeDigits, wholePart.TrimStart('0').Length);
                return ValueKind.Decimal;
            case DateTime time:
                _hasLocalTimes |= time.Kind != DateTimeKind.Utc;
                return ValueKind.Timestamp;
            default:
                return value switch
                {
                    null or DBNull => ValueKind.None,
                    int or short or sbyte or ushort or byte => ValueKind.Int32,
                    float => ValueKind.Single,
                    double => ValueKind.Double,
                    bool => ValueKind.Boolean,
                    DateOnly => ValueKind.Date,
                    TimeOnly => ValueKind.Time,
                    _ => ValueKind.Text,
                };
        }
    }

    private void Widen(ValueKind kind)
    {
        (ValueKind narrow, ValueKind wide) = kind < _kind ? (kind, _kind) : (_kind, kind);
        _kind = narrow == wide || narrow == ValueKind.None || wide == ValueKind.Int64 ? wide
            : wide <= ValueKind.Double ? ValueKind.Double
            : (narrow, wide) == (ValueKind.Date, ValueKind.Timestamp) ? wide
            : ValueKind.Text;
    }
}
