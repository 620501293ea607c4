using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Projections;
using SignFull.Core.Projections.Levels;
using SignFull.Core.Records;

namespace SignFull.Core.Tests.Projections;

/// <summary>Seeded rows, from exactly rounded arithmetic so that results can be pinned.</summary>
internal static class TestRows
{
    public static double Noise(ulong key, int position) => Mix.ToUnit(Mix.At(Mix.Scramble(key), (ulong)position)) - 0.5;

    /// <summary>Unit rows in which about a third of the entries are zero.</summary>
    public static VectorBatch Dense(int count, int dimension, ulong key = 1) => Unit(Enumerable.Range(0, count).Select(row =>
        Enumerable.Range(row * dimension, dimension).Select(i => i % dimension > 0 && Noise(~key, i) > 0.17 ? 0 : Noise(key, i)).ToArray()));

    public static VectorBatch Unit(IEnumerable<double[]> rows) => FeatureMap.Unfitted().Apply(RowBatch.FromVectors(rows));

    public static VectorBatch SparseTwin(VectorBatch dense)
    {
        uint[][] features = [.. Enumerable.Range(0, dense.Count).Select(row => Enumerable.Range(0, dense.Dimension).Where(i => dense.Values(row)[i] != 0).Select(i => (uint)i).ToArray())];
        int[] starts = [.. Enumerable.Range(0, dense.Count + 1).Select(row => features.Take(row).Sum(used => used.Length))];
        return VectorBatch.Sparse(dense.Count, starts, [.. features.SelectMany(used => used)], [.. dense.Buffer.ToArray().Where(value => value != 0)]);
    }

    /// <summary>Rows round twelve centres, spread along directions whose weights fall as they do in images and embeddings.</summary>
    public static double[][] Clustered(int count, int dimension, int firstRow = 0) => [.. Enumerable.Range(firstRow, count).Select(row =>
        Enumerable.Range(0, dimension).Select(i => Noise(7, (row % 12 * dimension) + i) + (Noise(8, (row * dimension) + i) * 12 / (4 + i))).ToArray())];

    public static Matrix Fit(MatrixKind kind, int projectionCount, double[][] rows, int threads = 2)
    {
        var builder = new MatrixBuilder(kind, seed: 5, new FitOptions(), new Work { Threads = threads });
        builder.Add(RowBatch.FromVectors(rows));
        return builder.Finish(projectionCount, dimension: 0);
    }

    public static Matrix FitToBytes(int byteCount, double[][] rows, int threads = 2)
    {
        var budget = new LevelBudget(byteCount, LloydMax.Levels);
        var work = new Work { Threads = threads };
        var builder = new MatrixBuilder(MatrixKind.Trained, seed: 5, new FitOptions(), work) { Budget = budget };
        builder.Add(RowBatch.FromVectors(rows));
        return builder.Finish(projectionCount: 0, dimension: 0);
    }

    public static int[] Bits(float[] values) => Array.ConvertAll(values, BitConverter.SingleToInt32Bits);
}
