using System.Buffers.Binary;

namespace SignFull.Core.Projections;

/// <summary>
/// What a trained sketch keeps after its signs. A query q with signed sum T has the estimated cosine
/// dot(q, centroid) + Offset + Scale * T. Little-endian: centroid (16 bits), the top 16 bits of Scale, Offset (32 bits).
/// </summary>
internal readonly record struct Correction(int Centroid, float Scale, float Offset)
{
    public const int ByteCount = 8;

    public static Correction Read(ReadOnlySpan<byte> bytes) => new(
        BinaryPrimitives.ReadUInt16LittleEndian(bytes),
        BitConverter.Int32BitsToSingle(BinaryPrimitives.ReadUInt16LittleEndian(bytes[2..]) << 16),
        BinaryPrimitives.ReadSingleLittleEndian(bytes[4..]));

    /// <summary>The nearest scale that can be stored.</summary>
    public static float RoundScale(float scale) => BitConverter.Int32BitsToSingle((BitConverter.SingleToInt32Bits(scale) + 0x8000) & ~0xFFFF);

    public void Write(Span<byte> bytes)
    {
        BinaryPrimitives.WriteInt32LittleEndian(bytes, BitConverter.SingleToInt32Bits(Scale) | Centroid);
        BinaryPrimitives.WriteSingleLittleEndian(bytes[4..], Offset);
    }
}
