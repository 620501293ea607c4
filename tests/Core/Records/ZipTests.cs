using System.IO.Compression;
using SignFull.Core.Common;
using SignFull.Core.Records;

namespace SignFull.Core.Tests.Records;

public class ZipTests
{
    private static readonly byte[] People = "id;name\n1;Ann\n2;Bob\n"u8.ToArray();

    [Fact]
    public void ReadsTheOneTableAndPassesOverLitter()
    {
        byte[] zip = Zip(("out/", []), ("__MACOSX/out/._a.csv", [0]), ("out/.DS_Store", [0]), ("out/a.csv", People));
        var reading = Reading.Of(zip, ".zip");
        Assert.Equal(["Ann", "Bob"], reading.Texts);
        Assert.Empty(reading.Warnings);
    }

    [Fact]
    public void SaysWhichFilesItLeaves()
    {
        var reading = Reading.Of(Zip(("README.txt", People), ("a.csv", People)), ".zip");
        Assert.Equal(["1", "2"], reading.Ids);
        Assert.Contains("README.txt", Assert.Single(reading.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void ReadsAnArrayFromNpz() =>
        Assert.Equal([[1, 2]], Reading.Of(Zip(("arr_0.npy", NpyTests.Npy("|u1", "1, 2", [1, 2]))), ".npz").Vectors);

    [Fact]
    public void RefusesSeveralTablesAndAZipInAZip()
    {
        Reading.Refused(ErrorId.NotOneTable, () => Reading.Of(Zip(("a.csv", People), ("b.csv", People)), ".zip"));
        Reading.Refused(ErrorId.NotOneTable, () => Reading.Of(Zip(("a.zip", Zip(("a.csv", People)))), ".zip"));
    }

    [Fact]
    public void RefusesDamage()
    {
        byte[] zip = Zip(CompressionLevel.NoCompression, ("a.csv", People));
        Reading.Refused(ErrorId.FileReadFailed, () => Reading.Of(zip[..^9], ".zip"));
        zip[zip.AsSpan().IndexOf("Bob"u8)] = (byte)'R';
        Reading.Refused(ErrorId.FileReadFailed, () => Reading.Of(zip, ".zip"));
    }

    [Fact]
    public void RefusesWhatUnpacksTooFarAndReadsNoMoreThanIsPromised()
    {
        byte[] lines = new byte[UnpackLimits.SmallBytes + 1];
        Array.Fill(lines, (byte)'\n');
        byte[] zip = Zip(("a.txt", lines));
        Reading.Refused(ErrorId.LimitExceeded, () => Reading.Of(zip, ".zip"));

        // The unpacked size lies 24 bytes into the directory's entry.
        BitConverter.TryWriteBytes(zip.AsSpan(zip.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + 24), 1000);
        Reading.Refused(ErrorId.FileReadFailed, () => Reading.Of(zip, ".zip"));
    }

    internal static byte[] Zip(params (string Name, byte[] Content)[] entries) =>
        Zip(CompressionLevel.Optimal, entries);

    private static byte[] Zip(CompressionLevel level, params (string Name, byte[] Content)[] entries)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach ((string name, byte[] content) in entries)
            {
                using Stream entry = zip.CreateEntry(name, level).Open();
                entry.Write(content);
            }
        }

        return bytes.ToArray();
    }
}
