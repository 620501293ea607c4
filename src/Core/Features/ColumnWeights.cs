using System.Globalization;
using SignFull.Core.Common;
using SignFull.Core.Records;
using SignFull.Core.Records.Cells;

namespace SignFull.Core.Features;

/// <summary>The factors of -Weight by column position. A column past the last one listed has 1.</summary>
internal sealed class ColumnWeights
{
    private const double Least = 1e-6, Most = 1e6;
    private const int MaxPosition = 1 << 20;

    private readonly double[] _factors;

    private ColumnWeights(double[] factors) => _factors = factors[..(factors.AsSpan().LastIndexOfAnyExcept(1.0) + 1)];

    public static ColumnWeights None { get; } = new([]);

    public bool IsUniform => _factors.Length == 0;

    public double this[long column] => column < _factors.Length ? _factors[column] : 1;

    public static ColumnWeights Bind(IReadOnlyDictionary<string, double>? weights, RowLayout layout)
    {
        if (weights is null)
        {
            return None;
        }

        var factors = new List<double>();
        foreach ((string name, double weight) in weights)
        {
            if (!IsValid(weight))
            {
                throw Invalid(name, string.Create(CultureInfo.InvariantCulture,
                    $"-Weight gives '{name}' the weight {weight}. Use 0 to ignore a column, or a number from 0.000001 to 1000000; the default is 1."));
            }

            int column = Position(name, layout);
            while (factors.Count <= column)
            {
                factors.Add(1);
            }

            factors[column] = Math.Abs(weight);
        }

        if (factors.Count > 0 && factors.Count == (layout.Columns?.Count ?? layout.Dimension) && factors.TrueForAll(factor => factor == 0))
        {
            throw Invalid(null, "-Weight gives every column the weight 0, which leaves nothing to compare. Raise at least one.");
        }

        return new([.. factors]);
    }

    public static ColumnWeights Read(BinaryReader reader)
    {
        double[] factors = reader.ReadDoubles();
        return Array.TrueForAll(factors, IsValid) ? new(factors) : throw new InvalidDataException("A column weight is out of range.");
    }

    public void Write(BinaryWriter writer) => writer.WriteDoubles(_factors);

    public bool SameAs(ColumnWeights other) => _factors.AsSpan().SequenceEqual(other._factors);

    private static bool IsValid(double weight) => weight is 0 or (>= Least and <= Most);

    private static int Position(string name, RowLayout layout)
    {
        if (layout.Columns is not { } columns)
        {
            int last = layout.Dimension is > 0 and < MaxPosition ? layout.Dimension : MaxPosition;
            return int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out int position) && position >= 1 && position <= last
                ? position - 1
                : throw Invalid(name, $"-Weight names '{name}', but these rows have no column names. Use positions counted from 1, as in @{{ 1 = 2 }}.");
        }

        for (int column = 0; column < columns.Count; column++)
        {
            if (string.Equals(columns[column], name, StringComparison.OrdinalIgnoreCase))
            {
                return column;
            }
        }

        throw Invalid(name, $"-Weight names '{name}', which is not a compared column. Use one of: {ColumnSet.List(columns, 20)}.");
    }

    private static SignFullException Invalid(string? name, string message) => new(ErrorId.InvalidWeight, Fault.Argument, message) { Target = name };
}
