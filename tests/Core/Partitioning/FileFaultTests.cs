using System.Runtime.Versioning;
using SignFull.Core.Common;
using SignFull.Core.Partitioning;

namespace SignFull.Core.Tests.Partitioning;

[UnsupportedOSPlatform("windows")]
public sealed class FileFaultTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [UnixFact]
    public void AnInputThatLinksToItselfIsAReadError()
    {
        string path = Path.Combine(_scratch.Root, "circle.csv");
        File.CreateSymbolicLink(path, path);
        Assert.Equal(ErrorId.FileReadFailed, Assert.Throws<SignFullException>(() => InputFile.Of(path)).Id);
    }

    [UnixFact(NeedsPermissions = true)]
    public void AWorkFolderThatCannotBeListedIsAReadError()
    {
        string path = Path.Combine(_scratch.Root, "closed");
        SearchSettings settings = _scratch.Input(["one", "two"], 1);
        WhileClosed(path, () => Assert.Equal(ErrorId.FileReadFailed, Assert.Throws<SignFullException>(() => WorkFolder.Begin(path, settings, new Work())).Id));
    }

    [UnixFact(NeedsPermissions = true)]
    public void LeftoversAreRemovedBesideAFolderThatCannotBeListed()
    {
        var folder = WorkFolder.Begin(Path.Combine(_scratch.Root, "search"), _scratch.Input(["one", "two"], 1), new Work());
        string leftover = Path.Combine(folder.Root, ".signfull-1.tmp");
        File.WriteAllText(leftover, "");
        WhileClosed(Path.Combine(folder.Root, "lost+found"), folder.RemoveLeftovers);
        Assert.False(File.Exists(leftover));
    }

    private static void WhileClosed(string path, Action act)
    {
        Directory.CreateDirectory(path, UnixFileMode.None);
        try
        {
            act();
        }
        finally
        {
            Directory.Delete(path);
        }
    }
}
