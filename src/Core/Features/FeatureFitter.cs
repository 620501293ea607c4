using SignFull.Core.Common;
using SignFull.Core.Features.Text;
using SignFull.Core.Features.Text.Cleaning;
using SignFull.Core.Features.Vectors;
using SignFull.Core.Records;

namespace SignFull.Core.Features;

/// <summary>Fits a <see cref="FeatureMap"/> on a bounded sample, which does not depend on the order of the rows or on how often one is repeated.</summary>
internal sealed class FeatureFitter(FitOptions options, Work work)
{
    private readonly RowSample _sample = new();
    private RowLayout? _layout;
    private ColumnWeights _weights = ColumnWeights.None;

    /// <summary>Null until it has seen a row.</summary>
    public RowLayout? Layout => _layout;

    public void Add(RowBatch rows)
    {
        Bind(rows.Layout);
        _sample.Add(rows);
    }

    public void Add(RowTable rows)
    {
        if (rows.Layout is { } layout)
        {
            Bind(layout);
            _sample.Add(rows, work);
        }
    }

    /// <summary>Writes the sample so far, for <see cref="AddSample"/> in another process. It holds the sampled rows' content.</summary>
    public void WriteSample(BinaryWriter writer)
    {
        byte[][] rows = _sample.ToArray();
        writer.WriteLayout(_layout);
        writer.Write7BitEncodedInt(rows.Length);
        foreach (byte[] row in rows)
        {
            writer.WriteSized(row);
        }
    }

    /// <summary>Has the same effect as adding every row that the writer of the sample saw. Its columns must be in the same order. The reader may be left short of the sample's end.</summary>
    public void AddSample(BinaryReader reader)
    {
        if (reader.ReadLayout() is { } layout)
        {
            Bind(layout);
        }

        // The rows come in the order of their hashes, so after one that is too high none is wanted.
        for (int left = reader.ReadCount(1); left > 0 && _sample.Add(reader.ReadSized());)
        {
            left--;
        }
    }

    public FeatureMap Finish()
    {
        if (_layout is null)
        {
            return FeatureMap.Unfitted();
        }

        byte[][] rows = _sample.ToArray();
        if (_layout.Kind == RowKind.Text)
        {
            return FitText(rows, options.Cleaning);
        }

        if (!options.Standardize && ScaleCheck.FindTrouble(rows, _layout, _weights) is { } trouble)
        {
            work.Warn(trouble);
        }

        return new FeatureMap(_layout, rows.Length, _weights, GramWeights.None, options.Standardize ? Standardization.Fit(rows) : Standardization.None);
    }

    /// <summary>The sampled rows, as <see cref="RowSample"/> packs them.</summary>
    public byte[][] Sample() => _sample.ToArray();

    /// <summary>The map of text rows under a cleaning that was itself learned from the sample.</summary>
    public FeatureMap FitText(byte[][] rows, TextCleaning? cleaning) =>
        new(_layout, rows.Length, _weights, GramWeights.Fit(rows, _weights, cleaning, work),
            Standardization.None)
        { Cleaning = cleaning };

    private void Bind(RowLayout layout)
    {
        if (_layout is not null)
        {
            return;
        }

        if (options.Standardize && layout.Kind == RowKind.Text)
        {
            throw new SignFullException(ErrorId.ConflictingParameters, Fault.Argument,
                "-Standardize is for numeric rows, but these were read as text. Leave it out, or choose numeric columns with -Property and -As Vector.");
        }

        _weights = ColumnWeights.Bind(options.Weights, layout);
        _layout = layout;
    }
}
