using SignFull.Core.Common;
using SignFull.Core.Records;

namespace SignFull.Core.Features;

/// <summary>A row layout as feature maps and stores save it.</summary>
internal static class LayoutFormat
{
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
