using System.Runtime.InteropServices;
using System.Text;
using SignFull.Core.Common;

namespace SignFull.Core.Output.Parquet;

/// <summary>Cells that wait in a temporary file. Lists come back as lists, and every other value as its text.</summary>
internal sealed class CellSpool : IDisposable
{
    private readonly FileStream _file = TemporaryFile.Create();
    private readonly BinaryWriter _writer;
    private readonly BinaryReader _reader;

    public CellSpool() => (_writer, _reader) = (new(_file, Encoding.UTF8), new(_file));

    private enum Tag : byte
    {
        Null,
        Text,
        Singles,
        Doubles,
        List,
    }

    public void Write(object? cell)
    {
        switch (cell)
        {
            case null or DBNull:
                _writer.Write((byte)Tag.Null);
                break;
            case float[] singles:
                WriteNumbers(Tag.Singles, singles);
                break;
            case double[] doubles:
                WriteNumbers(Tag.Doubles, doubles);
                break;
            case Array items:
                // The text serves if the column turns out to hold more than flat lists.
                _writer.Write((byte)Tag.List);
                _writer.Write(CellJson.TextOf(items));
                _writer.Write(items.Length);
                foreach (object? item in items)
                {
                    Write(item is Array ? null : item);
                }

                break;
            default:
                _writer.Write((byte)Tag.Text);
                _writer.Write(CellJson.TextOf(cell));
                break;
        }
    }

    /// <summary>Goes back to the first cell.</summary>
    public void Rewind() => _file.Position = 0;

    /// <summary>The bytes that have been written or read.</summary>
    public long Position => _file.Position;

    /// <param name="isList">Otherwise a list comes back as its text.</param>
    public object? Read(bool isList)
    {
        switch ((Tag)_reader.ReadByte())
        {
            case Tag.Null:
                return null;
            case Tag.Text:
                return _reader.ReadString();
            case Tag.Singles:
                return isList ? ReadNumbers<float>() : CellJson.TextOf(ReadNumbers<float>());
            case Tag.Doubles:
                return isList ? ReadNumbers<double>() : CellJson.TextOf(ReadNumbers<double>());
            default:
                string text = _reader.ReadString();
                object?[] items = [.. Enumerable.Range(0, _reader.ReadInt32()).Select(_ => Read(isList: false))];
                return isList ? items : text;
        }
    }

    public void Dispose()
    {
        _writer.Dispose();
        _reader.Dispose();
        _file.Dispose();
    }

    private void WriteNumbers<T>(Tag tag, T[] numbers)
        where T : unmanaged
    {
        _writer.Write((byte)tag);
        _writer.Write(numbers.Length);
        _writer.Write(MemoryMarshal.AsBytes(numbers.AsSpan()));
    }

    private T[] ReadNumbers<T>()
        where T : unmanaged
    {
        var numbers = new T[_reader.ReadInt32()];
        _file.ReadExactly(MemoryMarshal.AsBytes(numbers.AsSpan()));
        return numbers;
    }
}
