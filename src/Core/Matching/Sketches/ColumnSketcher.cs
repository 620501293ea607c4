using System.Numerics;
using SignFull.Core.Matching.Columns;
using SignFull.Core.Matching.Evidence;
using SignFull.Core.Search;

namespace SignFull.Core.Matching.Sketches;

/// <summary>Shares a stored row's bytes among its columns, fills them, and compares other rows with them.</summary>
internal sealed class ColumnSketcher
{
    public const int MaxBytes = 150;

    private const int MaxColumns = 16;
    private const int LeastSignBytes = 2;

    [ThreadStatic]
    private static Query? t_latest;

    private readonly MatchColumn[] _columns;

    // By column; the last is the end. A column that says too little to be kept has no bytes.
    private readonly int[] _starts;

    /// <param name="columns">Those that are compared.</param>
    public ColumnSketcher(MatchColumn[] columns)
    {
        _columns = columns;
        int[] kept = [.. Enumerable.Range(0, columns.Length)
            .OrderByDescending(at => columns[at].Settles ? float.MaxValue : columns[at].Bits * columns[at].Fill)
            .Take(MaxColumns)];
        float Need(int at) =>
            MathF.Sqrt(Math.Clamp(columns[at].MeanWords, 1, 16) * Math.Max(columns[at].Bits, 1)
                * (0.2f + columns[at].Fill));
        float needs = kept.Sum(Need);
        int HeadBytes(int at) => ColumnSketch.HeadBytes(columns[at].Kind);
        int spare = MaxBytes - kept.Sum(at => HeadBytes(at) + LeastSignBytes);
        _starts = new int[columns.Length + 1];
        for (int at = 0; at < columns.Length; at++)
        {
            int signBytes = Math.Min(LeastSignBytes + (int)(spare * Need(at) / needs), FieldProjection.MaxSigns / 8);
            _starts[at + 1] = _starts[at] + (kept.Contains(at) ? HeadBytes(at) + signBytes : 0);
        }
    }

    public int ByteCount => _starts[^1];

    public byte[] Sketch(FieldRow row) => [.. QueryOf(row).Sketch];

    /// <summary>Compares a row at hand with a stored one, sign-full.</summary>
    public void Compare(FieldRow row, ReadOnlySpan<byte> stored, Span<Comparison> results)
    {
        Query query = QueryOf(row);
        Compare(query.Sketch, stored, results, query);
    }

    /// <summary>Compares two stored rows, sign against sign.</summary>
    public void Compare(ReadOnlySpan<byte> row, ReadOnlySpan<byte> stored, Span<Comparison> results) =>
        Compare(row, stored, results, null);

    private static float CosineOfSigns(ReadOnlySpan<byte> signs, ReadOnlySpan<byte> others)
    {
        int differing = 0;
        for (int at = 0; at < signs.Length; at++)
        {
            differing += BitOperations.PopCount((uint)(signs[at] ^ others[at]));
        }

        // cos(pi x), by Bhaskara's formula.
        float share = Math.Min(differing / (8f * signs.Length), 0.5f);
        return (1 - (4 * share * share)) / (1 + (share * share));
    }

    private ColumnSketch Of(ReadOnlySpan<byte> row, int column) =>
        new(row[_starts[column].._starts[column + 1]], _columns[column].Kind);

    // One row meets all its candidates in turn, so its projections are kept until the next comes.
    private Query QueryOf(FieldRow row)
    {
        if (t_latest?.Row != row || t_latest.Owner != this)
        {
            t_latest = new(this, row, new FieldProjection?[_columns.Length], new byte[ByteCount]);
            for (int column = 0; column < _columns.Length; column++)
            {
                Span<byte> bytes = t_latest.Sketch.AsSpan(_starts[column].._starts[column + 1]);
                if (row.Fields[column] is { } field && !bytes.IsEmpty)
                {
                    ColumnSketch.WriteHead(bytes, field, _columns[column].Kind);
                    Span<byte> signs = bytes[ColumnSketch.HeadBytes(_columns[column].Kind)..];
                    (t_latest.Projections[column] = new(field, _columns[column], 8 * signs.Length)).WriteSigns(signs);
                }
            }
        }

        return t_latest;
    }

    private void Compare(ReadOnlySpan<byte> row, ReadOnlySpan<byte> stored, Span<Comparison> results, Query? query)
    {
        Span<float> buffer = stackalloc float[FieldProjection.MaxSigns];
        for (int column = 0; column < _columns.Length; column++)
        {
            ColumnSketch one = Of(row, column), other = Of(stored, column);
            ref Comparison result = ref results[column];
            result = default;
            float moved =
                ((HasElsewhere(stored, one, column) ? 1 : 0) + (HasElsewhere(row, other, column) ? 1 : 0)) / 2f;
            if (one.IsBlank || other.IsBlank)
            {
                SketchComparison.FillBlank(ref result, isOneSided: !one.IsBlank || !other.IsBlank, isMoved: moved > 0);
                continue;
            }

            if (query?.Projections[column] is not { } projection)
            {
                SketchComparison.Fill(
                    ref result, _columns[column].Kind, one, other, CosineOfSigns(one.Signs, other.Signs), moved);
                continue;
            }

            Span<float> signs = buffer[..(8 * other.Signs.Length)];
            for (int j = 0; j < signs.Length; j++)
            {
                signs[j] = (((other.Signs[j >> 3] >> (j & 7)) & 1) * 2) - 1;
            }

            SketchComparison.Fill(ref result, _columns[column].Kind, one, other, projection.Cosine(signs), moved);
            SketchComparison.FillWords(ref result, query.Row.Fields[column]!, projection, other, signs);
        }
    }

    private bool HasElsewhere(ReadOnlySpan<byte> row, ColumnSketch value, int except)
    {
        for (int column = 0; column < _columns.Length && !value.IsBlank; column++)
        {
            if (column != except && Of(row, column) is { IsBlank: false } other && other.Hash == value.Hash)
            {
                return true;
            }
        }

        return false;
    }

    private sealed record Query(ColumnSketcher Owner, FieldRow Row, FieldProjection?[] Projections, byte[] Sketch);
}
