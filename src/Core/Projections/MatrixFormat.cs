using System.Buffers.Binary;
using System.IO.Hashing;
using SignFull.Core.Common;
using SignFull.Core.Features;
using static System.FormattableString;

namespace SignFull.Core.Projections;

/// <summary>A matrix as bytes, in a file or a store. docs/reference/matrix-format.md gives the layout.</summary>
internal static class MatrixFormat
{
    /// <summary>Far above the largest matrix that can be made, so that some other huge file is refused unread.</summary>
    public const int MaxBytes = 1 << 29;

    private const int NewestVersion = 2;
    private const int HeaderBytes = 12;
    private const int ChecksumBytes = sizeof(ulong);

    private static ReadOnlySpan<byte> Tag => "SFMATRIX"u8;

    public static string Fingerprint(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(bytes[^ChecksumBytes..]);

    public static byte[] Write(Matrix matrix)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.Write(Tag);
        writer.Write(TrainedModelFormat.VersionOf(matrix.Model));
        writer.Write((int)matrix.Kind);
        writer.Write(matrix.ProjectionCount);
        writer.Write(matrix.Seed);
        writer.Write(matrix.RotatedDimension);
        matrix.Features.Write(writer);
        if (matrix.Model is { } model)
        {
            TrainedModelFormat.Write(writer, model);
        }

        writer.Write(XxHash64.HashToUInt64(stream.GetBuffer().AsSpan(0, (int)stream.Length)));
        return stream.ToArray();
    }

    public static Matrix Read(ReadOnlySpan<byte> bytes, string source)
    {
        if (!bytes.StartsWith(Tag))
        {
            throw NotAMatrix(source);
        }

        uint version = bytes.Length < HeaderBytes + ChecksumBytes ? throw Damaged(source) : BinaryPrimitives.ReadUInt32LittleEndian(bytes[Tag.Length..]);
        if (version > NewestVersion)
        {
            throw new SignFullException(ErrorId.NewerFormat, Fault.Data,
                Invariant($"'{source}' holds a matrix in format {version}, and this SignFull reads up to format ")
                + Invariant($"{NewestVersion}. Update the module."))
            { Target = source };
        }

        if (XxHash64.HashToUInt64(bytes[..^ChecksumBytes]) != BinaryPrimitives.ReadUInt64LittleEndian(bytes[^ChecksumBytes..]))
        {
            throw Damaged(source);
        }

        using var reader = new BinaryReader(new MemoryStream(bytes[HeaderBytes..^ChecksumBytes].ToArray()));
        try
        {
            Matrix matrix = ReadBody(reader, version);
            Require(version == TrainedModelFormat.VersionOf(matrix.Model)
                && reader.BaseStream.Position == reader.BaseStream.Length);
            return matrix;
        }
        catch (Exception e) when (e is IOException or InvalidDataException or FormatException)
        {
            throw Damaged(source, e);
        }
    }

    public static SignFullException NotAMatrix(string source) => new(
        ErrorId.InvalidMatrix, Fault.Data, $"'{source}' is not a projection matrix. Give a matrix from New-ProjectionMatrix, or a file written by Export-ProjectionMatrix.")
    { Target = source };

    public static void Require(bool holds)
    {
        if (!holds)
        {
            throw new InvalidDataException("A stored value is out of range.");
        }
    }

    private static Matrix ReadBody(BinaryReader reader, uint version)
    {
        var kind = (MatrixKind)reader.ReadInt32();
        int projectionCount = reader.ReadInt32();
        long seed = reader.ReadInt64();
        int dimension = reader.ReadInt32();
        Require(Enum.IsDefined(kind) && projectionCount is >= 1 and <= Matrix.MaxProjectionCount && dimension is >= 0 and <= OrthogonalProjector.MaxDimension);
        FeatureMap features = FeatureMap.Read(reader);
        return kind switch
        {
            MatrixKind.Gaussian => Matrix.Gaussian(projectionCount, seed, features),
            MatrixKind.Orthogonal => Matrix.Orthogonal(projectionCount, seed, features, dimension),
            _ => Matrix.Trained(seed, features, TrainedModelFormat.Read(reader, version, projectionCount, dimension)),
        };
    }

    private static SignFullException Damaged(string source, Exception? cause = null) => new(
        ErrorId.InvalidMatrix, Fault.Data, $"The matrix in '{source}' has been cut short or altered. Restore it from a copy, or export the matrix again.", cause)
    { Target = source };
}
