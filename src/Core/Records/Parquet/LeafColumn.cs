using System.Buffers.Binary;
using System.Text.Unicode;
using Parquet;
using Parquet.Meta;
using Parquet.Schema;
using Encoding = System.Text.Encoding;

namespace SignFull.Core.Records.Parquet;

/// <summary>
/// One stored column of a row group, read entry by entry. Only entries at the highest definition level have a value.
/// </summary>
internal abstract class LeafColumn
{
    private readonly int _count;
    private readonly int _fullDefinition;
    private readonly int _fullRepetition;

    // Null where every level is zero.
    private readonly int[]? _definitions;
    private readonly int[]? _repetitions;
    private int _entry;
    private int _value;

    private LeafColumn(int count, SchemaNode node)
    {
        (_count, _fullDefinition, _fullRepetition) = (count, node.Definition, node.Repetition);
        _definitions = node.Definition > 0 ? new int[count] : null;
        _repetitions = node.Repetition > 0 ? new int[count] : null;
    }

    public bool AtEnd => _entry == _count;

    public int Definition => _definitions?[_entry] ?? 0;

    public int Repetition => _repetitions?[_entry] ?? 0;

    public static async Task<LeafColumn> ReadAsync(
        ParquetRowGroupReader group, DataField field, SchemaNode node, CancellationToken token)
    {
        token.ThrowIfCancellationRequested();
        if (field.MaxDefinitionLevel != node.Definition || field.MaxRepetitionLevel != node.Repetition)
        {
            throw new NotSupportedException($"The column '{field.Path}' is nested in an old way.");
        }

        int count = (int)group.GetMetadata(field)!.MetaData!.NumValues;
        long ticks = TicksPerThousand(node.Element);
        LeafColumn column = field.ClrType switch
        {
            var type when type == typeof(int) && ticks > 0 => Of<int>(time => new TimeOnly(time * ticks / 1000)),
            var type when type == typeof(long) && ticks > 0 => Of<long>(time => new TimeOnly(time * ticks / 1000)),
            var type when type == typeof(ReadOnlyMemory<char>) => Of<ReadOnlyMemory<char>>(text => text.ToString()),
            var type when type == typeof(ReadOnlyMemory<byte>) && node.IsHalf =>
                Of<ReadOnlyMemory<byte>>(bytes => (float)BinaryPrimitives.ReadHalfLittleEndian(bytes.Span)),
            var type when type == typeof(ReadOnlyMemory<byte>) => Of<ReadOnlyMemory<byte>>(bytes => TextOf(bytes.Span)),
            var type => (LeafColumn)Activator.CreateInstance(typeof(Values<>).MakeGenericType(type), count, node, null)!,
        };
        await column.FillAsync(group, field, token);
        return column;

        Values<T> Of<T>(Func<T, object> convert)
            where T : struct => new(count, node, convert);
    }

    public void Skip() => _entry++;

    public object Take()
    {
        _entry++;
        return ValueAt(_value++);
    }

    /// <summary>
    /// The whole list that starts here, unboxed, if it holds floating-point numbers and no null. Else nothing is taken.
    /// </summary>
    public Array? TakeVector()
    {
        int rest = _repetitions.AsSpan(_entry + 1).IndexOfAnyExcept(_fullRepetition);
        int length = rest < 0 ? _count - _entry : rest + 1;
        bool hasNull = _definitions.AsSpan(_entry, length).ContainsAnyExcept(_fullDefinition);
        if (hasNull || VectorAt(_value, length) is not { } vector)
        {
            return null;
        }

        (_entry, _value) = (_entry + length, _value + length);
        return vector;
    }

    protected abstract ValueTask FillAsync(ParquetRowGroupReader group, DataField field, CancellationToken token);

    protected abstract object ValueAt(int index);

    protected abstract Array? VectorAt(int start, int length);

    /// <summary>Old writers do not mark text as such. Real bytes come out as base64.</summary>
    private static string TextOf(ReadOnlySpan<byte> bytes) =>
        Utf8.IsValid(bytes) ? Encoding.UTF8.GetString(bytes) : Convert.ToBase64String(bytes);

    /// <summary>
    /// The ticks in a thousand units of a time of day, which the library hands over as a bare number; else zero.
    /// </summary>
    private static long TicksPerThousand(SchemaElement element) =>
        (element.LogicalType?.TIME, element.ConvertedType) switch
        {
            ({ Unit.NANOS: not null }, _) => TimeSpan.TicksPerMicrosecond,
            ({ Unit.MICROS: not null }, _) or (_, ConvertedType.TIME_MICROS) => TimeSpan.TicksPerMillisecond,
            (not null, _) or (_, ConvertedType.TIME_MILLIS) => TimeSpan.TicksPerSecond,
            _ => 0,
        };

    private sealed class Values<T>(int count, SchemaNode node, Func<T, object>? convert) : LeafColumn(count, node)
        where T : struct
    {
        private readonly T[] _values = new T[count];

        protected override ValueTask FillAsync(ParquetRowGroupReader group, DataField field, CancellationToken token) =>
            group.ReadRawAsync<T>(field, _values, _definitions?.AsMemory(), _repetitions?.AsMemory(), token);

        protected override object ValueAt(int index) => convert is null ? _values[index] : convert(_values[index]);

        protected override Array? VectorAt(int start, int length) =>
            (_values is float[] or double[]) ? _values[start..(start + length)] : null;
    }
}
