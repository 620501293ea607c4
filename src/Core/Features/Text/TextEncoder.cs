using System.Numerics;
using System.Runtime.CompilerServices;
using SignFull.Core.Features.Text.Cleaning;
using SignFull.Core.Records;

namespace SignFull.Core.Features.Text;

/// <summary>
/// Text rows to unit vectors. Energies (squared weights) add up: over a cell's grams, and over the cells
/// that hold a gram. Features do not name their column, so a value in the wrong column still matches.
/// </summary>
internal sealed class TextEncoder
{
    // A cell of energy e is scaled by 1 / sqrt(1 + e / knee), so that a long field cannot drown the others.
    // The knee is the energy of this many grams that no other row has.
    private const float KneeGrams = 5;

    // Up to this many letters and breaks, punctuation is what tells rows apart: "A-", "1.5", ":)".
    private const int FewLetters = 3;

    // Callers often ask for one row at a time, so each thread keeps its buffers, unless a row was longer than this.
    private const int MaxKeptLetters = 1 << 16;

    [ThreadStatic]
    private static TextEncoder? t_idle;

    private readonly GramCutter _cutter = new();
    private ulong[] _grams = [], _sorted = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static SparseBuilder Encode(
        RowBatch rows, ReadOnlySpan<int> which, ColumnWeights columns, GramWeights weights, TextCleaning? cleaning)
    {
        TextEncoder encoder = t_idle ??= new();
        var builder = new SparseBuilder(which.Length);
        foreach (int row in which)
        {
            int count = encoder.Gather(rows, row, columns, weights, cleaning, keepPunctuation: false, out long letters);
            count = letters > FewLetters
                ? count
                : encoder.Gather(rows, row, columns, weights, cleaning, keepPunctuation: true, out letters);
            t_idle = letters > MaxKeptLetters ? null : t_idle;
            Gram.Sort(encoder._grams.AsSpan(0, count), encoder._sorted);
            builder.Reserve(count, out Span<uint> features, out Span<float> values);
            builder.EndRow(Normalize(encoder._sorted.AsSpan(0, count), features, values));
        }

        return builder;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Normalize(ReadOnlySpan<ulong> sorted, Span<uint> features, Span<float> values)
    {
        int count = 0;
        uint previous = 0;
        double total = 0;
        foreach (ulong gram in sorted)
        {
            total += Gram.Energy(gram);
            if (Gram.Feature(gram) == previous)
            {
                values[count - 1] += Gram.Energy(gram);
                continue;
            }

            features[count] = previous = Gram.Feature(gram);
            values[count++] = Gram.Energy(gram);
        }

        // Division and square root are exactly rounded on every processor.
        int at = 0;
        for (; at + Vector<float>.Count <= count; at += Vector<float>.Count)
        {
            Vector.SquareRoot(new Vector<float>(values[at..]) / (float)total).CopyTo(values[at..]);
        }

        for (; at < count; at++)
        {
            values[at] = MathF.Sqrt(values[at] / (float)total);
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Gather(
        RowBatch rows, int row, ColumnWeights columns, GramWeights weights, TextCleaning? cleaning,
        bool keepPunctuation, out long letters)
    {
        int count = 0, columnCount = rows.Layout.Columns!.Count;
        letters = 0;
        for (int column = 0; column < columnCount; column++)
        {
            double columnWeight = columns[column];
            ReadOnlySpan<char> text = columnWeight > 0 ? rows.Text(row, column) : [];
            Span<ulong> cell = _cutter.Cut(cleaning is null ? text : cleaning.Apply(column, text), keepPunctuation);
            letters += _cutter.Length;
            if (_grams.Length < count + cell.Length)
            {
                Array.Resize(ref _grams, 2 * (count + cell.Length));
                _sorted = new ulong[_grams.Length];
            }

            float energy = weights.Weigh(cell);
            float scale = (float)(columnWeight * columnWeight) / MathF.Sqrt(1 + (energy / (KneeGrams * weights.UnseenEnergy)));
            foreach (ulong gram in cell)
            {
                _grams[count++] = Gram.Of(Gram.Feature(gram), Gram.Energy(gram) * scale);
            }
        }

        return count;
    }
}
