using System.Runtime.CompilerServices;
using SignFull.Core.Records;

namespace SignFull.Core.Tests.Records;

/// <summary>The fixtures that other programs wrote. Their README says what is in them.</summary>
internal static class OtherPrograms
{
    public static string PathOf(string name) => Path.Combine(Folder(), name);

    public static byte[] Bytes(string name) => File.ReadAllBytes(PathOf(name));

    public static Reading Read(string name, ReadOptions options = null) =>
        Reading.Run(options, 3, reader => reader.ReadFile(PathOf(name)));

    private static string Folder([CallerFilePath] string here = "") =>
        Path.GetFullPath("../../../Fixtures/other-programs", here);
}
