using System.Buffers.Binary;
using System.IO.Hashing;
using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Projections;

namespace SignFull.Core.Tests.Projections;

public class MatrixFormatTests
{
    public static TheoryData<string> Kinds => [.. Enum.GetNames<MatrixKind>(), "Levels"];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void AMatrixComesBackTheSame(string kind)
    {
        Matrix matrix = Small(kind), read = Matrix.FromBytes(matrix.ToBytes(), "test");
        VectorBatch rows = TestRows.Dense(3, 10);
        Assert.Null(matrix.Difference(read));
        Assert.Equal(matrix.Project(rows, new Work()), read.Project(rows, new Work()));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void EveryCutAndEveryAlteredByteIsRefused(string kind)
    {
        byte[] bytes = Small(kind).ToBytes();
        for (int at = 0; at < bytes.Length; at++)
        {
            Assert.Equal(ErrorId.InvalidMatrix, Refusal(bytes[..at]));
            byte[] altered = [.. bytes];
            altered[at] ^= 0x40;
            Assert.Equal(at is >= 8 and < 12 ? ErrorId.NewerFormat : ErrorId.InvalidMatrix, Refusal(altered));
        }
    }

    /// <summary>The offsets are those of the kind, the number of projections and the dimension.</summary>
    [Theory]
    [InlineData(12, 3)]
    [InlineData(12, 0)]
    [InlineData(16, 0)]
    [InlineData(16, 4096)]
    [InlineData(16, int.MaxValue)]
    [InlineData(28, -1)]
    [InlineData(28, 0)]
    [InlineData(28, 5000)]
    public void AnImpossibleValueIsRefusedEvenWithAGoodChecksum(int offset, int value)
    {
        byte[] bytes = Small("Trained").ToBytes();
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(offset), value);
        BinaryPrimitives.WriteUInt64LittleEndian(bytes.AsSpan(^8), XxHash64.HashToUInt64(bytes.AsSpan(..^8)));
        Assert.Equal(ErrorId.InvalidMatrix, Refusal(bytes));
    }

    [Fact]
    public void AlteredLevelsWithAGoodChecksumAreRefusedOrStillUsable()
    {
        byte[] original = Small("Levels").ToBytes();
        int refused = 0;
        for (int at = original.Length - 120; at < original.Length - 8; at++)
        {
            byte[] bytes = [.. original];
            bytes[at] ^= 0x41;
            BinaryPrimitives.WriteUInt64LittleEndian(bytes.AsSpan(^8), XxHash64.HashToUInt64(bytes.AsSpan(..^8)));
            Exception? error = Record.Exception(() =>
                new Sketcher(Matrix.FromBytes(bytes, "test"), Coding.Mixed).Sketch(TestRows.Dense(2, 10), new Work()));
            Assert.True(error is null or SignFullException { Id: ErrorId.InvalidMatrix }, $"{at}: {error}");
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 10, 111);
    }

    [Fact]
    public void ADifferenceNamesItsSetting()
    {
        var matrix = Matrix.Gaussian(64, 1, FeatureMap.Unfitted());
        Assert.StartsWith("Kind", matrix.Difference(Matrix.Orthogonal(64, 1, FeatureMap.Unfitted(), 8)), StringComparison.Ordinal);
        Assert.StartsWith("ProjectionCount", matrix.Difference(Matrix.Gaussian(65, 1, FeatureMap.Unfitted())), StringComparison.Ordinal);
        Assert.StartsWith("Seed", matrix.Difference(Matrix.Gaussian(64, 2, FeatureMap.Unfitted())), StringComparison.Ordinal);
        Assert.StartsWith("Dimension", matrix.Difference(Matrix.Gaussian(64, 1, FeatureMap.Unfitted(8))), StringComparison.Ordinal);
        Assert.Equal("fitted rows", Small("Trained").Difference(Small("Trained", firstRow: 100)));
    }

    private static Matrix Small(string kind, int firstRow = 0) => kind == "Levels"
        ? TestRows.FitToBytes(5, TestRows.Clustered(30, 10, firstRow))
        : TestRows.Fit(Enum.Parse<MatrixKind>(kind), 6, TestRows.Clustered(30, 10, firstRow));

    private static string Refusal(byte[] bytes) => Assert.Throws<SignFullException>(() => Matrix.FromBytes(bytes, "test")).Id;
}
