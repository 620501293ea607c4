namespace SignFull.Core.Common;

/// <summary>A file that appears whole on <see cref="Commit"/>, or not at all.</summary>
internal sealed class AtomicFile : IDisposable
{
    /// <summary>The names of files that are being written, or that a killed process left behind.</summary>
    public const string TemporaryPattern = ".signfull-*.tmp";

    private readonly string _path;
    private readonly string _temporary;
    private readonly FileStream _stream;

    public AtomicFile(string path)
    {
        try
        {
            // Replacing a link would cut it off from the file that it names.
            _path = FileLinks.Target(path);
            _temporary = Path.Combine(Path.GetDirectoryName(_path) ?? "", TemporaryPattern.Replace("*", $"{Guid.NewGuid():N}", StringComparison.Ordinal));
            _stream = new FileStream(_temporary, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 1 << 16);
        }
        catch (Exception e) when (e.IsFileFault())
        {
            throw FileErrors.WriteFailed(path, e);
        }
    }

    /// <summary>For a writer that keeps the stream. It must leave it open, and report its own faults.</summary>
    public Stream Stream => _stream;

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
        catch (Exception e) when (e.IsFileFault())
        {
            throw FileErrors.WriteFailed(_path, e);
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
        FolderSync.TryFlush(Path.GetDirectoryName(Path.GetFullPath(_path))!);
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

        try
        {
            File.Delete(_temporary);
        }
        catch (Exception e) when (e.IsFileFault())
        {
            // The folder is gone or locked, and the error that says so must not be replaced.
        }
    }
}
