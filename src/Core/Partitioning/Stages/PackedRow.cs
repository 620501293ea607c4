using System.Runtime.InteropServices;
using System.Text;
using SignFull.Core.Common;
using SignFull.Core.Records;

namespace SignFull.Core.Partitioning.Stages;

/// <summary>What is compared of a row, small enough to copy between tasks: its text takes a tenth of the room of its vector.</summary>
/// <param name="Row">From 0.</param>
/// <param name="Content">
/// Text: each cell's UTF-8, then 0xFF, which UTF-8 never holds; after those, the same for the columns of a given model.
/// Vectors: the values as doubles, then their indices if sparse.
/// </param>
internal readonly record struct PackedRow(long Row, string Id, ulong GroupKey, byte[] Content)
{
    private const int SparseEntryBytes = sizeof(double) + sizeof(uint);

    public static PackedRow Read(BinaryReader reader) => new(reader.Read7BitEncodedInt64(), reader.ReadString(), (ulong)reader.Read7BitEncodedInt64(), reader.ReadSized());

    /// <param name="isSparse">The form of the search's vectors, whichever this batch has.</param>
    public static byte[] Pack(RowBatch batch, int row, bool isSparse)
    {
        if (batch.Layout.Kind == RowKind.Text)
        {
            return PackText(batch, row);
        }

        ReadOnlySpan<double> numbers = batch.Numbers(row);
        if (isSparse)
        {
            ReadOnlySpan<uint> indices = batch.IsSparse ? batch.Indices(row) : [.. Enumerable.Range(0, numbers.Length).Select(index => (uint)index)];
            return [.. MemoryMarshal.AsBytes(numbers), .. MemoryMarshal.AsBytes(indices)];
        }

        if (batch.IsSparse)
        {
            double[] dense = new double[batch.Layout.Dimension];
            for (int i = 0; i < numbers.Length; i++)
            {
                dense[batch.Indices(row)[i]] = numbers[i];
            }

            numbers = dense;
        }

        return MemoryMarshal.AsBytes(numbers).ToArray();
    }

    /// <summary>The rows as the judge reads them.</summary>
    public static RowBatch Unpack(WorkFolder folder, IEnumerable<byte[]> contents)
    {
        if (folder.Layout.Kind == RowKind.Text)
        {
            return TextForm.Judged(folder).Unpack(contents);
        }

        int ValueBytes(byte[] content) => folder.IsSparse ? content.Length / SparseEntryBytes * sizeof(double) : content.Length;
        return RowBatch.FromVectors(
            contents.Select(content => MemoryMarshal.Cast<byte, double>(content.AsSpan(0, ValueBytes(content))).ToArray()),
            folder.IsSparse ? contents.Select(content => MemoryMarshal.Cast<byte, uint>(content.AsSpan(ValueBytes(content))).ToArray()) : null);
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt64(Row);
        writer.Write(Id);
        writer.Write7BitEncodedInt64((long)GroupKey);
        writer.WriteSized(Content);
    }

    private static byte[] PackText(RowBatch batch, int row)
    {
        int columns = batch.Layout.Columns!.Count, length = columns;
        for (int column = 0; column < columns; column++)
        {
            length += Encoding.UTF8.GetByteCount(batch.Text(row, column));
        }

        byte[] content = new byte[length];
        for (int column = 0, at = 0; column < columns; column++)
        {
            at += Encoding.UTF8.GetBytes(batch.Text(row, column), content.AsSpan(at));
            content[at++] = byte.MaxValue;
        }

        return content;
    }
}
