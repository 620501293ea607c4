using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using SignFull.Core.Projections.Levels;
using static SignFull.Core.Projections.MatrixFormat;

namespace SignFull.Core.Projections;

/// <summary>
/// The part of a matrix file that a trained matrix adds. Format 2 follows format 1's with narrowing and levels.
/// </summary>
internal static class TrainedModelFormat
{
    /// <summary>
    /// The oldest format that holds the model, so that a matrix of an older kind keeps its bytes and its fingerprint.
    /// </summary>
    public static int VersionOf(TrainedModel? model) => model is { Levels: not null } or { IsNarrowing: true } ? 2 : 1;

    public static void Write(BinaryWriter writer, TrainedModel model)
    {
        writer.Write(model.ErrorScale);
        writer.Write(model.Centroids.Count);
        writer.Write(MemoryMarshal.AsBytes(model.Centroids.Rows.Buffer.Span));
        writer.Write(MemoryMarshal.AsBytes(model.Directions.AsSpan()));
        if (VersionOf(model) == 1)
        {
            return;
        }

        writer.Write(model.IsNarrowing);
        writer.Write((byte)(model.Levels?.Runs.Length ?? 0));
        if (model.Levels is { } code)
        {
            writer.Write(code.OutsideWeight);
            writer.Write(code.Separation);
            foreach (LevelRun run in code.Runs)
            {
                writer.Write((byte)run.Bits);
                writer.Write(run.Count);
                writer.Write(run.Distortion);
                writer.Write(MemoryMarshal.AsBytes(run.Levels.AsSpan()));
            }
        }
    }

    public static TrainedModel Read(BinaryReader reader, uint version, int projectionCount, int dimension)
    {
        float errorScale = reader.ReadSingle();
        int centroidCount = reader.ReadInt32();
        Require(
            float.IsFinite(errorScale) && errorScale >= 0 && centroidCount is >= 1 and <= TrainedModel.MaxCentroids);
        Require(
            dimension is >= 1 and <= TrainedModel.MaxDimension && projectionCount <= TrainedModel.MaxProjectionCount);
        var centroids = new Centroids(ReadFloats(reader, centroidCount * dimension), dimension);
        var model = new TrainedModel(centroids, ReadFloats(reader, projectionCount * dimension))
        {
            ErrorScale = errorScale,
            IsNarrowing = version > 1 && reader.ReadBoolean(),
            Levels = version > 1 ? ReadLevels(reader, projectionCount) : null,
        };
        Require(!model.IsNarrowing || dimension == Narrowing.Width);
        return model;
    }

    private static LevelCode? ReadLevels(BinaryReader reader, int projectionCount)
    {
        var runs = new LevelRun[reader.ReadByte()];
        if (runs.Length == 0)
        {
            return null;
        }

        (float outsideWeight, float separation) = (reader.ReadSingle(), reader.ReadSingle());
        for (int i = 0; i < runs.Length; i++)
        {
            (int bits, int count, float distortion) = (reader.ReadByte(), reader.ReadInt32(), reader.ReadSingle());
            Require(bits is >= 1 and <= LevelRun.MaxBits && count >= 1 && distortion is > 0 and <= 1);
            runs[i] = new(count, ReadFloats(reader, 1 << bits), distortion);
        }

        Require(outsideWeight is >= 0 and <= 1 && separation is >= 0.01f and <= 1);
        Require(runs.Sum(run => (long)run.Count) == projectionCount);
        return new(runs, outsideWeight, separation);
    }

    private static float[] ReadFloats(BinaryReader reader, int count)
    {
        Require(count <= (reader.BaseStream.Length - reader.BaseStream.Position) / sizeof(float));
        float[] values = new float[count];
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        Require(TensorPrimitives.IsFiniteAll<float>(values));
        return values;
    }
}
