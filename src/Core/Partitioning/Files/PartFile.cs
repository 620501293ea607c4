using System.IO.Hashing;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;
using SignFull.Core.Common;

namespace SignFull.Core.Partitioning.Files;

/// <summary>An open part file. <see cref="PartTrailer"/> has the layout.</summary>
internal sealed class PartFile : IDisposable
{
    private readonly string _path;
    private readonly SafeFileHandle _handle;
    private readonly PartTrailer _trailer;

    private PartFile(string path)
    {
        _path = path;
        _handle = File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete);
        Length = RandomAccess.GetLength(_handle);
        if (Length >= PartTrailer.Size)
        {
            Fill(MemoryMarshal.AsBytes(new Span<PartTrailer>(ref _trailer)), Length - PartTrailer.Size);
        }
    }

    public long Length { get; }

    public PartCost Cost => _trailer.Cost;

    /// <summary>Null if the file is missing, cut short, or some other part: all things that making it again will mend.</summary>
    public static PartFile? TryOpen(string path, PartLabel label)
    {
        PartFile file;
        try
        {
            file = new PartFile(path);
        }
        catch (Exception e) when (e is FileNotFoundException or DirectoryNotFoundException)
        {
            return null;
        }
        catch (Exception e) when (e.IsFileFault())
        {
            throw ReadFailed(path, e);
        }

        PartTrailer trailer = file._trailer;
        bool isWhole = trailer is { Magic: PartTrailer.Signature, Format: PartTrailer.CurrentFormat } && trailer.Hash == trailer.ComputeHash()
            && trailer.Directory + (trailer.SectionCount * Block.Size) + PartTrailer.Size == file.Length;
        if (isWhole && trailer.Label == label)
        {
            return file;
        }

        file.Dispose();
        if (trailer is { Magic: PartTrailer.Signature, Format: > PartTrailer.CurrentFormat })
        {
            throw new SignFullException(ErrorId.NewerFormat, Fault.Data, $"'{path}' was written by a newer SignFull. Update the module on this machine.") { Target = path };
        }

        return !isWhole || trailer.Label.Stamp == label.Stamp ? null : throw new SignFullException(ErrorId.SettingsChanged, Fault.Operation,
            $"'{path}' was made with other settings than the work folder now holds. Put its {SearchRecord.FileName} back as it was, or start again in a new work folder.")
        { Target = path };
    }

    public static SignFullException ReadFailed(string path, Exception cause) => FileErrors.ReadFailed(path, cause, "that the folder is mounted here");

    /// <summary>A section that was never written is empty.</summary>
    public BinaryReader Section(int section)
    {
        Block list = default;
        byte[] bytes = [];
        if (section < _trailer.SectionCount)
        {
            Fill(MemoryMarshal.AsBytes(new Span<Block>(ref list)), _trailer.Directory + ((long)section * Block.Size));
            Read(list, ref bytes);
        }

        return new(new SectionStream(this, MemoryMarshal.Cast<byte, Block>(bytes.AsSpan(0, (int)list.Length)).ToArray()));
    }

    /// <summary>Reads a block into the start of a buffer, which it replaces if that is too small.</summary>
    public void Read(Block block, ref byte[] buffer)
    {
        if (block.Offset < 0 || block.Length < 0 || block.Length > Math.Min(Length - block.Offset, Array.MaxLength))
        {
            throw SetAside();
        }

        buffer = buffer.Length >= block.Length ? buffer : new byte[block.Length + (block.Length / 16)];
        Span<byte> bytes = buffer.AsSpan(0, (int)block.Length);
        Fill(bytes, block.Offset);
        if (XxHash3.HashToUInt64(bytes) != block.Hash)
        {
            throw SetAside();
        }
    }

    public void Dispose() => _handle.Dispose();

    private void Fill(Span<byte> bytes, long offset)
    {
        try
        {
            for (int read; !bytes.IsEmpty; bytes = bytes[read..], offset += read)
            {
                read = RandomAccess.Read(_handle, bytes, offset) is > 0 and int some ? some : throw new EndOfStreamException();
            }
        }
        catch (IOException e)
        {
            throw ReadFailed(_path, e);
        }
    }

    // Once it is out of the way the part counts as missing, and the next launch makes it again.
    private SignFullException SetAside()
    {
        string remedy = "It has been renamed to .damaged: launch the search again, and it will be made anew.";
        try
        {
            File.Move(_path, _path + ".damaged", overwrite: true);
        }
        catch (Exception e) when (e.IsFileFault())
        {
            remedy = "Remove it if it is still there, and launch the search again.";
        }

        return new(ErrorId.DamagedPart, Fault.Data, $"'{_path}' does not match its checksum. {remedy}") { Target = _path };
    }
}
