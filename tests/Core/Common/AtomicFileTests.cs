using SignFull.Core.Common;

namespace SignFull.Core.Tests.Common;

public sealed class AtomicFileTests : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("signfull-");

    [UnixFact]
    public void ALinkToItselfIsAWriteError()
    {
        string path = Path.Combine(_folder.FullName, "circle");
        File.CreateSymbolicLink(path, path);
        Assert.Equal(ErrorId.FileWriteFailed, Assert.Throws<SignFullException>(() => AtomicFile.Write(path, _ => { })).Id);
    }

    [UnixFact]
    public void AFolderRemovedWhileWritingIsAWriteError()
    {
        DirectoryInfo inner = _folder.CreateSubdirectory("inner");
        var error = Assert.Throws<SignFullException>(() => AtomicFile.Write(Path.Combine(inner.FullName, "file"), _ => inner.Delete(recursive: true)));
        Assert.Equal(ErrorId.FileWriteFailed, error.Id);
    }

    [UnixFact]
    public void AFolderCanBeFlushed()
    {
        Assert.True(FolderSync.TryFlush(_folder.CreateSubdirectory("zoë").FullName));
        Assert.False(FolderSync.TryFlush(Path.Combine(_folder.FullName, "missing")));
    }

    public void Dispose() => _folder.Delete(recursive: true);
}
