using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;
using SignFull.Core.Features;
using SignFull.Core.Records;
using static System.FormattableString;

namespace SignFull.Benchmarks.Vectors;

/// <summary>The images of Fashion-MNIST, from the folder that holds its four gzip files.</summary>
internal static class FashionMnist
{
    public const int Side = 28;
    public const int Dimension = Side * Side;

    private const int HeaderBytes = 16;
    private const int BatchRows = 1000;

    public static byte[][] Stored(string folder) => Read(Path.Combine(folder, "train-images-idx3-ubyte.gz"));

    public static byte[][] Queries(string folder) => Read(Path.Combine(folder, "t10k-images-idx3-ubyte.gz"));

    public static IEnumerable<RowBatch> Batches(IEnumerable<byte[]> images) => images.Chunk(BatchRows)
        .Select(some => RowBatch.FromVectors(some.Select(image => Array.ConvertAll(image, pixel => (double)pixel))));

    public static VectorBatch Unit(byte[][] images)
    {
        float[] values = new float[images.Length * Dimension];
        foreach ((int i, RowBatch batch) in Batches(images).Index())
        {
            FeatureMap.Unfitted().Apply(batch).Buffer.CopyTo(values.AsMemory(i * BatchRows * Dimension));
        }

        return VectorBatch.Dense(values, Dimension);
    }

    /// <summary>
    /// Each image in ten positions up to two pixels apart, which stands in for a set ten times as large.
    /// </summary>
    public static byte[][] Tenfold(byte[][] images)
    {
        (int X, int Y)[] moves = [(0, 0), (1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, -1), (1, -1), (-1, 1), (2, 0)];
        return [.. moves.SelectMany(move => images.Select(image => Moved(image, move.X, move.Y)))];
    }

    /// <summary>Writes rows as a NumPy file of 32-bit floats.</summary>
    public static void Save(VectorBatch rows, string path)
    {
        string header = Invariant(
            $"{{'descr': '<f4', 'fortran_order': False, 'shape': ({rows.Count}, {rows.Dimension}), }}");
        using FileStream file = File.Create(path);
        file.Write([0x93, .. "NUMPY"u8, 1, 0, 118, 0]);
        file.Write(Encoding.ASCII.GetBytes(header.PadRight(117) + "\n"));
        file.Write(MemoryMarshal.AsBytes(rows.Buffer.Span));
    }

    private static byte[] Moved(byte[] image, int right, int down)
    {
        byte[] moved = new byte[Dimension];
        for (int pixel = 0; pixel < Dimension; pixel++)
        {
            (int x, int y) = ((pixel % Side) - right, (pixel / Side) - down);
            moved[pixel] = (uint)x < Side && (uint)y < Side ? image[(y * Side) + x] : (byte)0;
        }

        return moved;
    }

    private static byte[][] Read(string path)
    {
        using var file = new GZipStream(File.OpenRead(path), CompressionMode.Decompress);
        using var bytes = new MemoryStream();
        file.CopyTo(bytes);
        return [.. bytes.ToArray()[HeaderBytes..].Chunk(Dimension)];
    }
}
