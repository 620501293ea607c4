using System.Numerics.Tensors;
using SignFull.Core.Common;
using SignFull.Core.Matching.Columns;

namespace SignFull.Core.Matching.Sketches;

/// <summary>
/// A value's random projections, and those of each of its words, at full precision. A word's features are its
/// letter pairs and, in a column of several words, the word itself. Stores depend on every detail.
/// </summary>
internal sealed class FieldProjection
{
    public const int MaxSigns = 768;

    private const int Offsets = 1 << 14;
    private const int MaxSeparateWords = 32;

    // A feature's entries are a run of this table, which is nearly normal.
    private static readonly float[] Entries =
        [.. Enumerable.Range(0, Offsets + MaxSigns).Select(at => Normal(Mix.At(2, (ulong)at)))];

    private readonly float[] _whole;
    private readonly float[][] _words;
    private readonly float _norm;

    public FieldProjection(Field field, MatchColumn column, int signCount)
    {
        _whole = new float[signCount];
        _words = new float[field.Words.Length <= MaxSeparateWords ? field.Words.Length : 0][];
        for (int i = 0; i < field.Words.Length; i++)
        {
            float[] word = Project(field, field.Words[i], column, signCount);
            Add(_whole, word, MathF.Sqrt(field.Words[i].Bits));
            if (_words.Length > 0)
            {
                _words[i] = word;
            }
        }

        _norm = MathF.Sqrt(PortableMath.Dot(_whole, _whole) * signCount);
    }

    public bool HasWords => _words.Length > 0;

    public void WriteSigns(Span<byte> signs)
    {
        for (int j = 0; j < _whole.Length; j++)
        {
            signs[j >> 3] |= (byte)(_whole[j] > 0 ? 1 << (j & 7) : 0);
        }
    }

    /// <summary>
    /// The sign-full estimate of the cosine: one less the normalized weight of the signs that mismatch.
    /// </summary>
    /// <param name="signs">Each 1 or -1.</param>
    public float Cosine(ReadOnlySpan<float> signs)
    {
        float mismatch = 0;
        for (int j = 0; j < _whole.Length; j++)
        {
            mismatch += Math.Max(-_whole[j] * signs[j], 0);
        }

        return 1 - (2.5066283f * mismatch / Math.Max(_norm, 1e-9f));
    }

    /// <summary>
    /// The linear estimate of the cosine of one word with the other value. Its variance is pi / 2 over the number of
    /// signs.
    /// </summary>
    public float CosineOfWord(int word, ReadOnlySpan<float> signs) =>
        1.2533141f * PortableMath.Dot(_words[word], signs) / signs.Length;

    private static float[] Project(Field field, in Word word, MatchColumn column, int signCount)
    {
        float[] sums = new float[signCount];
        ReadOnlySpan<char> text = field.TextOf(word);
        float wordShare = column.MeanWords < 1.5f ? 0 : word.HasDigits ? 0.7f : 0.4f;

        // There are too few pairs of digits to tell numbers apart, so in a number each digit goes with its place.
        bool isByPlace = word.Role == WordRole.Number && text.Length >= 4;
        int count = isByPlace ? text.Length : text.Length + 1;
        float weight = MathF.Sqrt((1 - wordShare) / count);
        for (int at = 0; at < count; at++)
        {
            uint before = isByPlace ? (uint)(0x8000 + text.Length - at) : at > 0 ? text[at - 1] : ' ';
            Add(sums, RunOf((before << 16) | (at < text.Length ? text[at] : ' '), signCount), weight);
        }

        Add(sums, RunOf(word.Hash | (1UL << 32), signCount), MathF.Sqrt(wordShare));
        return sums;
    }

    private static ReadOnlySpan<float> RunOf(ulong feature, int count) =>
        Entries.AsSpan((int)(Mix.Scramble(feature) % Offsets), count);

    // MultiplyAdd rounds twice on every processor.
    private static void Add(Span<float> sums, ReadOnlySpan<float> run, float weight) =>
        TensorPrimitives.MultiplyAdd(run, weight, sums, sums);

    private static float Normal(ulong bits) =>
        ((bits & 0xFFFF) + ((bits >> 16) & 0xFFFF) + ((bits >> 32) & 0xFFFF) + (bits >> 48) - 131070f) / 37837f;
}
