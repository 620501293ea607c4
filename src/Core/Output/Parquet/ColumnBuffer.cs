using System.Globalization;
using Parquet;
using Parquet.Schema;
using SignFull.Core.Records;

namespace SignFull.Core.Output.Parquet;

/// <summary>One column of a row group. <see cref="Records.Parquet.SchemaNode"/> says what its levels mean.</summary>
internal abstract class ColumnBuffer
{
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    public static ColumnBuffer For(ValueKind kind, DataField field) => kind switch
    {
        ValueKind.Int32 => new Of<int>(field, text => int.Parse(text, Invariant)),
        ValueKind.Int64 => new Of<long>(field, text => long.Parse(text, Invariant)),
        ValueKind.Single => new Of<float>(field, text => float.Parse(text, Invariant)),
        ValueKind.Double => new Of<double>(field, text => double.Parse(text, Invariant)),
        ValueKind.Decimal => new Of<decimal>(field, text => decimal.Parse(text, Invariant)),
        ValueKind.Boolean => new Of<bool>(field, bool.Parse),
        ValueKind.Date => new Of<DateOnly>(field, text => DateOnly.Parse(text, Invariant)),
        ValueKind.Time =>
            new Of<long>(field, text => TimeOnly.Parse(text, Invariant).Ticks / TimeSpan.TicksPerMicrosecond),

        // The library would shift any other kind of time by this machine's zone.
        ValueKind.Timestamp =>
            new Of<DateTime>(field, text => DateTime.SpecifyKind(DateTime.Parse(text, Invariant), DateTimeKind.Utc)),
        _ => new Of<ReadOnlyMemory<char>>(field, text => text.AsMemory()),
    };

    /// <param name="cell">As <see cref="CellSpool"/> gives it.</param>
    public abstract void Add(object? cell);

    /// <summary>Writes what was added, and forgets it.</summary>
    public abstract Task WriteAsync(ParquetRowGroupWriter group, CancellationToken token);

    private sealed class Of<T>(DataField field, Func<string, T> parse) : ColumnBuffer
        where T : struct
    {
        private const int EmptyList = 1;

        private readonly List<T> _values = [];
        private readonly List<int> _definitions = [];
        private readonly List<int> _repetitions = [];

        public override void Add(object? cell)
        {
            switch (cell)
            {
                case null:
                    AddLevels(0, isFirst: true);
                    break;
                case Array { Length: 0 }:
                    AddLevels(EmptyList, isFirst: true);
                    break;
                case T[] numbers:
                    _values.AddRange(numbers);
                    for (int i = 0; i < numbers.Length; i++)
                    {
                        AddLevels(field.MaxDefinitionLevel, isFirst: i == 0);
                    }

                    break;
                case Array items:
                    for (int i = 0; i < items.Length; i++)
                    {
                        AddItem(items.GetValue(i), isFirst: i == 0);
                    }

                    break;
                default:
                    AddItem(cell, isFirst: true);
                    break;
            }
        }

        public override async Task WriteAsync(ParquetRowGroupWriter group, CancellationToken token)
        {
            ReadOnlyMemory<int>? repetitions =
                field.MaxRepetitionLevel > 0 ? _repetitions.ToArray() : default(ReadOnlyMemory<int>?);
            await group.WriteAllPartsAsync<T>(field, _values.ToArray(), _definitions.ToArray(), repetitions, token);
            _values.Clear();
            _definitions.Clear();
            _repetitions.Clear();
        }

        private void AddItem(object? item, bool isFirst)
        {
            AddLevels(field.MaxDefinitionLevel - (item is null ? 1 : 0), isFirst);
            if (item is not null)
            {
                _values.Add(parse(InvariantText.Of(item)));
            }
        }

        private void AddLevels(int definition, bool isFirst)
        {
            _definitions.Add(definition);
            _repetitions.Add(isFirst ? 0 : 1);
        }
    }
}
