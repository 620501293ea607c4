using SignFull.Core.Records;

namespace SignFull.Core.Features;

/// <summary>The pieces of a saved feature map. Counts are 7-bit encoded and numbers are little-endian.</summary>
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

    /// <summary>A byte (0 any rows, 1 text, 2 vectors), then for 1 and 2 the dimension, whether columns have names, and the names.</summary>
    public static void WriteLayout(this BinaryWriter writer, RowLayout? layout)
    {
        writer.Write((byte)(layout is null ? 0 : layout.Kind == RowKind.Text ? 1 : 2));
        if (layout is null)
        {
            return;
        }

        writer.Write7BitEncodedInt(layout.Dimension);
        writer.Write(layout.Columns is not null);
        if (layout.Columns is not null)
        {
            writer.Write7BitEncodedInt(layout.Columns.Count);
            foreach (string column in layout.Columns)
            {
                // UTF-16 units, since a name with a broken surrogate has no UTF-8 form.
                writer.Write7BitEncodedInt(column.Length);
                foreach (char unit in column)
                {
                    writer.Write7BitEncodedInt(unit);
                }
            }
        }
    }

    public static RowLayout? ReadLayout(this BinaryReader reader)
    {
        byte kind = reader.ReadByte();
        if (kind == 0)
        {
            return null;
        }

        int dimension = reader.Read7BitEncodedInt();
        if (kind > 2 || dimension < 0)
        {
            throw new InvalidDataException("The row layout is not valid.");
        }

        string[]? columns = reader.ReadBoolean() ? new string[reader.ReadCount(1)] : null;
        for (int column = 0; column < columns?.Length; column++)
        {
            char[] name = new char[reader.ReadCount(1)];
            for (int i = 0; i < name.Length; i++)
            {
                name[i] = (char)reader.Read7BitEncodedInt();
            }

            columns[column] = new string(name);
        }

        return new RowLayout(kind == 1 ? RowKind.Text : RowKind.Vector, columns, dimension);
    }
}
