namespace SignFull.Core.Common;

/// <summary>The pieces that saved formats share. Counts are 7-bit encoded and numbers are little-endian.</summary>
internal static class BinaryExtensions
{
    /// <summary>Reads how many items follow, and refuses a count that the rest of the stream cannot hold.</summary>
    public static int ReadCount(this BinaryReader reader, int leastItemBytes)
    {
        int count = reader.Read7BitEncodedInt();
        Stream stream = reader.BaseStream;
        long left = stream.CanSeek ? stream.Length - stream.Position : 1 << 28;
        return count >= 0 && (long)count * leastItemBytes <= left ? count : throw new InvalidDataException("A stored length exceeds the data.");
    }

    public static void WriteDoubles(this BinaryWriter writer, double[] values)
    {
        writer.Write7BitEncodedInt(values.Length);
        foreach (double value in values)
        {
            writer.Write(value);
        }
    }

    public static double[] ReadDoubles(this BinaryReader reader)
    {
        double[] values = new double[reader.ReadCount(sizeof(double))];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = reader.ReadDouble();
        }

        return values;
    }

    public static void WriteStrings(this BinaryWriter writer, IReadOnlyList<string> texts)
    {
        writer.Write7BitEncodedInt(texts.Count);
        foreach (string text in texts)
        {
            writer.Write(text);
        }
    }

    public static string[] ReadStrings(this BinaryReader reader) => [.. Enumerable.Range(0, reader.ReadCount(1)).Select(_ => reader.ReadString())];

    public static void WriteSized(this BinaryWriter writer, ReadOnlySpan<byte> bytes)
    {
        writer.Write7BitEncodedInt(bytes.Length);
        writer.Write(bytes);
    }

    public static byte[] ReadSized(this BinaryReader reader) => reader.ReadBytes(reader.ReadCount(1));
}
