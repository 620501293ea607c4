using SignFull.Core.Common;
using SignFull.Core.Features.Text;
using SignFull.Core.Features.Text.Cleaning;
using SignFull.Core.Features.Vectors;
using SignFull.Core.Records;

namespace SignFull.Core.Features;

/// <summary>How rows become unit vectors, with everything that was fitted frozen. It is immutable, and gives the same bits on every machine.</summary>
internal sealed class FeatureMap(RowLayout? layout, long fittedRows, ColumnWeights weights, GramWeights grams, Standardization standardization)
{
    // Format 2 is format 1 and then a cleaning. A map without one is still written as format 1.
    private const byte PlainFormat = 1, Format = 2;

    /// <summary>Null for a map that takes any rows.</summary>
    public RowLayout? Layout => layout;

    /// <summary>How many distinct rows were in the sample of the fit; 0 for an unfitted map.</summary>
    public long FittedRows => fittedRows;

    /// <summary>Null where text is taken as it stands.</summary>
    public TextCleaning? Cleaning { get; init; }

    private ColumnWeights Weights => weights;

    private bool IsStandardized => Scaling.Dimension > 0;

    private GramWeights Grams => grams;

    private Standardization Scaling => standardization;

    public static FeatureMap Unfitted(int dimension = 0) =>
        new(dimension > 0 ? new RowLayout(RowKind.Vector, null, dimension) : null, 0, ColumnWeights.None, GramWeights.None, Standardization.None);

    /// <exception cref="InvalidDataException">The bytes are damaged.</exception>
    /// <exception cref="EndOfStreamException">The bytes are cut short.</exception>
    public static FeatureMap Read(BinaryReader reader)
    {
        byte format = reader.ReadByte();
        if (format > Format)
        {
            throw new SignFullException(ErrorId.NewerFormat, Fault.Data, "These feature weights were saved by a newer SignFull. Update the module to use them.");
        }

        try
        {
            return new(reader.ReadLayout(), reader.Read7BitEncodedInt64(), ColumnWeights.Read(reader),
                GramWeights.Read(reader), Standardization.Read(reader))
            {
                Cleaning = format == Format ? TextCleaning.Read(reader) : null,
            };
        }
        catch (FormatException e)
        {
            throw new InvalidDataException("A stored count is not valid.", e);
        }
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Cleaning is null ? PlainFormat : Format);
        writer.WriteLayout(layout);
        writer.Write7BitEncodedInt64(fittedRows);
        weights.Write(writer);
        grams.Write(writer);
        standardization.Write(writer);
        Cleaning?.Write(writer);
    }

    /// <summary>Safe to call from many threads at once; each call uses one.</summary>
    public VectorBatch Apply(RowBatch rows)
    {
        int[] all = new int[rows.Count];
        for (int row = 0; row < all.Length; row++)
        {
            all[row] = row;
        }

        return Apply(rows, all);
    }

    /// <summary>Row i of the result is row which[i] of the batch.</summary>
    public VectorBatch Apply(RowBatch rows, ReadOnlySpan<int> which)
    {
        if (layout is not null && layout.Kind != rows.Layout.Kind)
        {
            throw new SignFullException(ErrorId.RowKindMismatch, Fault.Argument,
                $"The matrix is for {layout.Kind} rows, but these were read as {rows.Layout.Kind}. Use -As {layout.Kind}, or a matrix made for these rows.");
        }

        return rows.Layout.Kind == RowKind.Text
            ? TextEncoder.Encode(rows, which, weights, grams, Cleaning).Finish()
            : VectorEncoder.Encode(rows, which, weights, standardization);
    }

    /// <summary>As Apply, for rows of text whose vectors are not needed after the visit. It leaves no garbage.</summary>
    public void VisitText(RowBatch rows, ReadOnlySpan<int> which, Action<VectorBatch> visit) =>
        TextEncoder.Encode(rows, which, weights, grams, Cleaning).Lend(visit);

    /// <summary>Names the first setting in which two maps differ, or returns null if they are the same.</summary>
    public string? Difference(FeatureMap other) =>
        (layout is null) != (other.Layout is null) && fittedRows + other.FittedRows > 0 ? "fitted rows"
        : (layout?.Dimension ?? 0) != (other.Layout?.Dimension ?? 0) && (layout is null || other.Layout is null || layout.Kind == other.Layout.Kind) ? "Dimension"
        : layout?.Kind != other.Layout?.Kind ? "As"
        : !(layout?.Columns ?? []).SequenceEqual(other.Layout?.Columns ?? [], StringComparer.Ordinal) ? "Property"
        : !weights.SameAs(other.Weights) ? "Weight"
        : IsStandardized != other.IsStandardized ? "Standardize"
        : fittedRows != other.FittedRows || !grams.SameAs(other.Grams) || !standardization.SameAs(other.Scaling) ? "fitted rows"
        : null;

    /// <summary>Names a setting that is given and is not what this map was fitted with, or returns null.</summary>
    public string? Difference(FitOptions given) =>
        given.Weights is { Count: > 0 } && (layout is null || !weights.SameAs(ColumnWeights.Bind(given.Weights, layout))) ? "Weight"
        : given.Standardize && !IsStandardized ? "Standardize"
        : null;
}
