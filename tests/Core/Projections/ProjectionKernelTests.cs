using System.IO.Hashing;
using System.Runtime.InteropServices;
using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Projections;
using SignFull.Core.Projections.Kernels;

namespace SignFull.Core.Tests.Projections;

public class ProjectionKernelTests
{
    private static readonly Work Work = new();

    public static TheoryData<int, int, int> Shapes => new()
    {
        { 1, 1, 1 }, { 5, 3, 17 }, { 6, 127, 31 }, { 7, 128, 32 }, { 11, 129, 33 }, { 13, 300, 127 },
        { 12, 9, 128 }, { 8, 257, 129 }, { 9, 40, 400 }, { 193, 20, 70 },
    };

    [Theory]
    [MemberData(nameof(Shapes))]
    public void EveryWidthMatchesAPlainLoopToTheBit(int count, int dimension, int k)
    {
        VectorBatch rows = TestRows.Dense(count, dimension);
        var entries = new GaussianEntries(seed: 3);
        int[] expected = PlainLoop(rows, k, (feature, j) => entries[(uint)feature, j]);
        foreach (InstructionSet set in InstructionSets.Runnable)
        {
            var projector = new GaussianProjector(k, seed: 3, ProjectionKernel.For(set));
            foreach (VectorBatch form in (VectorBatch[])[rows, TestRows.SparseTwin(rows)])
            {
                float[] y = new float[count * k];
                Array.Fill(y, float.NaN);
                projector.Project(form, 0, count, y);
                Assert.Equal(expected, TestRows.Bits(y));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void AHeldMatrixMatchesAPlainLoopToTheBit(int count, int dimension, int k)
    {
        VectorBatch rows = TestRows.Dense(count, dimension), vectors = TestRows.Dense(k, dimension, key: 2);
        var packed = new PackedMatrix(vectors.Buffer.Span, dimension);
        Assert.Equal(PlainLoop(rows, k, (feature, j) => vectors.Values(j)[feature]), TestRows.Bits(packed.ProjectAll(rows, k, Work)));
    }

    [Theory]
    [InlineData("Gaussian", 50)]
    [InlineData("Orthogonal", 50)]
    [InlineData("Orthogonal", 300)]
    [InlineData("Trained", 90)]
    public void ARowsProjectionsDependOnNeitherFormNorNeighborsNorThreads(string kind, int dimension)
    {
        const int K = 70;
        Matrix matrix = TestRows.Fit(Enum.Parse<MatrixKind>(kind), K, TestRows.Clustered(60, dimension));
        VectorBatch rows = TestRows.Dense(400, dimension);
        int[] expected = TestRows.Bits(matrix.Project(rows, new Work { Threads = 1 }));
        Assert.Equal(expected, TestRows.Bits(matrix.Project(TestRows.SparseTwin(rows), new Work { Threads = 3 })));
        foreach ((int start, int count) in (ValueTuple<int, int>[])[(399, 1), (3, 5), (17, 200)])
        {
            float[] y = new float[count * K];
            matrix.Project(rows, start, count, y);
            Assert.Equal(expected[(start * K)..((start + count) * K)], TestRows.Bits(y));
        }
    }

    [Fact]
    public void FewerGaussianProjectionsAreTheFirstOfMore()
    {
        VectorBatch row = TestRows.Dense(1, 30);
        Assert.Equal(Matrix.Gaussian(200, 9, FeatureMap.Unfitted()).Project(row, Work), Matrix.Gaussian(1024, 9, FeatureMap.Unfitted()).Project(row, Work)[..200]);
    }

    /// <summary>If one of these changes, every saved sketch is lost.</summary>
    [Theory]
    [InlineData(0, 1, "9999C9819F11E9C6")]
    [InlineData(0, long.MinValue, "137E3C9A616FC42A")]
    [InlineData(100, 1, "1E6DF891CDA1DCDF")]
    [InlineData(300, 1, "BD759ECAF4E9633A")]
    public void ProjectionsArePinned(int rotated, long seed, string expected)
    {
        var rows = VectorBatch.Sparse(2, [0, 3, 5], [0, 7, 99, 1, uint.MaxValue], [0.48f, -0.6f, 0.64f, 0.8f, -0.6f]);
        Matrix matrix = rotated == 0 ? Matrix.Gaussian(700, seed, FeatureMap.Unfitted()) : Matrix.Orthogonal(700, seed, FeatureMap.Unfitted(), rotated);
        Assert.Equal(expected, Convert.ToHexString(XxHash64.Hash(MemoryMarshal.AsBytes(matrix.Project(rows, Work).AsSpan()))));
    }

    private static int[] PlainLoop(VectorBatch rows, int k, Func<int, int, float> entry)
    {
        float[] y = new float[rows.Count * k];
        for (int at = 0; at < y.Length; at++)
        {
            for (int feature = 0; feature < rows.Dimension; feature++)
            {
                y[at] = MathF.FusedMultiplyAdd(rows.Values(at / k)[feature], entry(feature, at % k), y[at]);
            }
        }

        return TestRows.Bits(y);
    }
}
