using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Projections;

namespace SignFull.Core.Codings;

/// <summary>Projects rows and codes them. Thread-safe. A blank row gets a code too, which callers leave out of any search.</summary>
internal sealed class Sketcher(Matrix matrix, Coding coding)
{
    // Dense projection has a cost for each call, which this many rows hide; the second limit bounds the buffer.
    private readonly int _chunkRows = Math.Min(256, (1 << 22) / matrix.ProjectionCount);

    public Matrix Matrix => matrix;

    public Coding Coding => Codec.Coding;

    public Codec Codec { get; } = new(
        matrix.Model?.Levels is null ? coding : Coding.Mixed, matrix.ProjectionCount, matrix.Seed);

    /// <summary>Everything that is stored for one row.</summary>
    public int ByteCount => Trained?.ByteCount ?? Codec.ByteCount;

    private TrainedEncoder? Trained { get; } = matrix.Model is { } model ? new(model, coding, matrix.Seed) : null;

    /// <summary>Writes the codes one after another, on this thread.</summary>
    public void Sketch(VectorBatch rows, int start, int count, Span<byte> codes)
    {
        int k = matrix.ProjectionCount;
        using var buffer = new Rented<float>(Math.Min(count, _chunkRows) * k);
        for (int done = 0; done < count; done += _chunkRows)
        {
            int size = Math.Min(_chunkRows, count - done);
            matrix.Project(rows, start + done, size, buffer.Span[..(size * k)]);
            if (Trained is not null)
            {
                Trained.Encode(rows, start + done, size, buffer.Span, codes[(done * ByteCount)..]);
                continue;
            }

            for (int row = 0; row < size; row++)
            {
                Codec.Encode(buffer.Span.Slice(row * k, k), codes.Slice((done + row) * ByteCount, ByteCount));
            }
        }
    }

    /// <summary>The codes of all rows, on all threads.</summary>
    public byte[] Sketch(VectorBatch rows, Work work) => Sketch(rows, 0, rows.Count, work);

    public byte[] Sketch(VectorBatch rows, int start, int count, Work work)
    {
        var codes = new byte[checked(count * ByteCount)];
        work.For((count + _chunkRows - 1) / _chunkRows, chunk =>
        {
            int done = chunk * _chunkRows;
            Sketch(rows, start + done, Math.Min(_chunkRows, count - done), codes.AsSpan(done * ByteCount));
        });
        return codes;
    }
}
