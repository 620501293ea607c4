using System.IO.Hashing;
using System.Runtime.InteropServices;
using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Projections;
using SignFull.Core.Records;
using SignFull.Core.Search.Bands;

namespace SignFull.Core.Matching.Candidates;

/// <summary>What one pass over a table learns of each row: its signs, its band symbols and a hash of its content.</summary>
internal sealed class SketchedRows
{
    private readonly int? _firstQuery;

    /// <param name="matrix">
    /// Gives the features and the seed. The signs only propose pairs, so they are always Gaussian and as many as suits that.
    /// </param>
    public SketchedRows(RowTable rows, Matrix matrix, IReadOnlyList<string> groupBy, bool withSymbols, Work work)
        : this(MatchInput.Of(rows), matrix, groupBy, withSymbols ? new(rows.Layout!.Kind, rows.Count) : null, work)
    {
    }

    /// <param name="symbols">Room for those of every row, if they are wanted.</param>
    public SketchedRows(MatchInput input, Matrix matrix, IReadOnlyList<string> groupBy, BandSymbols? symbols, Work work)
    {
        (RowTable rows, _firstQuery) = (input.Rows, input.FirstQuery);
        RowBatch[] sources = [.. input.Reference?.Batches ?? [], .. input.First.Batches];
        Sketcher = SketcherOf(matrix);
        Vectors = new RowVectors(rows, matrix.Features);
        Codes = LargeArray.Allocate<SignCode>(rows.Count);
        Contents = new UInt128[rows.Count];
        GroupKeys = groupBy.Count > 0 ? new ulong[rows.Count] : null;
        Symbols = symbols;
        work.For(rows.Batches.Count, batch =>
        {
            var groupKey = new GroupKey(sources[batch], groupBy);
            for (int row = 0; GroupKeys is not null && row < rows.Batches[batch].Count; row++)
            {
                GroupKeys[rows.StartOf(batch) + row] = groupKey.Of(row);
            }

            Vectors.Visit(batch, (row, vectors) => Sketch(rows.StartOf(batch) + row, vectors, work));
        }, "Sketching rows");
    }

    /// <summary>Rows that were sketched elsewhere, with this matrix's features and seed.</summary>
    public SketchedRows(RowTable rows, Matrix matrix, SignCode[] codes, UInt128[] contents, ulong[]? groupKeys)
    {
        (Sketcher, Vectors) = (SketcherOf(matrix), new RowVectors(rows, matrix.Features));
        (Codes, Contents, GroupKeys) = (codes, contents, groupKeys);
    }

    public Sketcher Sketcher { get; }

    public RowVectors Vectors { get; }

    public SignCode[] Codes { get; }

    /// <summary>Equal for rows with equal vectors and group keys, in one input; 0 for a blank row.</summary>
    public UInt128[] Contents { get; }

    /// <summary>The rows by their <see cref="Contents"/>, found when first asked for.</summary>
    public DistinctRows Alike => field ??= new(Contents, _ => true, _ => false);

    public ulong[]? GroupKeys { get; }

    public BandSymbols? Symbols { get; init; }

    /// <summary>The entry of <see cref="Contents"/> for a row that is not blank.</summary>
    public static UInt128 ContentOf(RowVector vector, ulong groupKey, bool isQuery = false)
    {
        (VectorBatch vectors, int row) = vector;
        ulong seed = XxHash3.HashToUInt64(MemoryMarshal.AsBytes(vectors.Features(row)), (long)groupKey);
        seed += isQuery ? 1u : 0;
        return XxHash128.HashToUInt128(MemoryMarshal.AsBytes(vectors.Values(row)), (long)seed) | 1;
    }

    private static Sketcher SketcherOf(Matrix matrix) =>
        new(Matrix.Gaussian(SignCode.Bits, matrix.Seed, matrix.Features), Coding.Sign);

    private void Sketch(int first, VectorBatch vectors, Work work)
    {
        const int Step = 256;
        Span<SignCode> codes = Codes.AsSpan(first, vectors.Count);
        for (int start = 0; start < vectors.Count; start += Step)
        {
            work.Token.ThrowIfCancellationRequested();
            int count = Math.Min(Step, vectors.Count - start);
            Sketcher.Sketch(vectors, start, count, SignCode.AsBytes(codes.Slice(start, count)));
        }

        Symbols?.Set(first, vectors, codes);
        for (int row = 0; row < vectors.Count; row++)
        {
            if (!vectors.IsBlank(row))
            {
                int at = first + row;
                Contents[at] = ContentOf(new(vectors, row), GroupKeys?[at] ?? 0, at >= _firstQuery);
            }
        }
    }
}
