namespace SignFull.Core.Common;

/// <summary>A file that appears whole on <see cref="Commit"/>, or not at all.</summary>
internal sealed class AtomicFile : IDisposable
{
    private readonly string _path;
    private readonly string _temporary;
    private readonly FileStream _stream;

    public AtomicFile(string path)
    {
        // Replacing a link would cut it off from the file that it names.
        _path = new FileInfo(path).LinkTarget is null ? path : File.ResolveLinkTarget(path, returnFinalTarget: true)!.FullName;
        _temporary = Path.Combine(Path.GetDirectoryName(_path) ?? "", $".signfull-{Guid.NewGuid():N}.tmp");
        try
        {
            _stream = new FileStream(_temporary, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 1 << 16);
        }
        catch (Exception e) when (IsFileFault(e))
        {
            throw WriteFailed(path, e);
        }
    }

    public static void Write(string path, Action<Stream> write)
    {
        using var file = new AtomicFile(path);
        file.Append(write);
        file.Commit();
    }

    /// <summary>Writes more. The callback must leave the stream open.</summary>
    public void Append(Action<Stream> write)
    {
        try
        {
            write(_stream);
        }
        catch (Exception e) when (IsFileFault(e))
        {
            throw WriteFailed(_path, e);
        }
    }

    public void Commit() => Append(_ =>
    {
        _stream.Flush(flushToDisk: true);
        _stream.Dispose();
        if (File.Exists(_path))
        {
            File.SetAttributes(_path, File.GetAttributes(_path) & ~FileAttributes.ReadOnly);
            if (!OperatingSystem.IsWindows())
            {
                File.SetUnixFileMode(_temporary, File.GetUnixFileMode(_path));
            }
        }

        File.Move(_temporary, _path, overwrite: true);
    });

    public void Dispose()
    {
        try
        {
            _stream.Dispose();
        }
        catch (IOException)
        {
            // A full disk fails the last flush too, and what it held is being thrown away.
        }

        File.Delete(_temporary);
    }

    private static bool IsFileFault(Exception e) => e is IOException or UnauthorizedAccessException;

    private static SignFullException WriteFailed(string path, Exception cause)
    {
        string remedy = cause is DirectoryNotFoundException
            ? "Its folder does not exist: create it first."
            : $"{cause.Message.TrimEnd('.')}. Check the free space, your permissions, and that no other program has the file open.";
        return new(ErrorId.FileWriteFailed, Fault.Write, $"Cannot write '{path}'. {remedy}", cause) { Target = path };
    }
}
