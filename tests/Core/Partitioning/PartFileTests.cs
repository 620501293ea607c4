using SignFull.Core.Common;
using SignFull.Core.Partitioning;
using SignFull.Core.Partitioning.Files;

namespace SignFull.Core.Tests.Partitioning;

public sealed class PartFileTests : IDisposable
{
    private static readonly PartLabel Label = new(7, Stage.Band, 3);

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void SectionsComeBackApartAndCanBeEnteredAnywhere()
    {
        using PartFile file = PartFile.TryOpen(Write(200_000), Label)!;
        Assert.Equal(Enumerable.Range(0, 100_000).Select(i => (2L * i) + 1), file.Section(2).ReadAll(reader => reader.ReadInt64()));
        Assert.False(file.Section(1).HasMore());
        Assert.False(file.Section(9).HasMore());

        BinaryReader section = file.Section(0);
        section.BaseStream.Position = 8 * 77_777;
        Assert.Equal(2 * 77_777, section.ReadInt64());
    }

    [Fact]
    public void NoAlteredByteGoesUnnoticed()
    {
        string path = Write(6);
        byte[] whole = File.ReadAllBytes(path);
        for (int at = 0; at < whole.Length; at++)
        {
            byte[] altered = [.. whole];
            altered[at] ^= 0x10;
            File.WriteAllBytes(path, altered);
            try
            {
                using var file = PartFile.TryOpen(path, Label);
                long[]? read = file is null ? null : [.. Enumerable.Range(0, 3).SelectMany(section => file.Section(section).ReadAll(reader => reader.ReadInt64()))];
                Assert.True(read is null or [0, 2, 4, 1, 3, 5]);
            }
            catch (SignFullException e)
            {
                Assert.Equal(at >= whole.Length - 8 ? ErrorId.NewerFormat : ErrorId.DamagedPart, e.Id);
                Assert.Equal(e.Id == ErrorId.NewerFormat, File.Exists(path));
            }
        }
    }

    [Fact]
    public void AFileThatIsCutShortOrIsAnotherPartCountsAsMissing()
    {
        string path = Write(100);
        Assert.Null(PartFile.TryOpen(path, Label with { Part = 4 }));
        Assert.Equal(ErrorId.SettingsChanged, Assert.Throws<SignFullException>(() => PartFile.TryOpen(path, Label with { Stamp = 8 })).Id);

        File.WriteAllBytes(path, File.ReadAllBytes(path)[8..]);
        Assert.Null(PartFile.TryOpen(path, Label));
        File.WriteAllBytes(path, []);
        Assert.Null(PartFile.TryOpen(path, Label));
    }

    private string Write(long count)
    {
        string path = _scratch.NewPath();
        using var writer = new PartWriter(path, Label, 2);
        for (long value = 0; value < count; value++)
        {
            writer[2 * (int)(value % 2)].Write(value);
        }

        Assert.False(File.Exists(path));
        writer.Commit(default);
        return path;
    }
}
