using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace SignFull.Core.Tests;

public partial class LayerTests
{
    private static readonly string[] Layers =
        ["Common", "Records", "Output", "Features", "Projections", "Codings", "Estimators", "Search", "Matching",
            "Storage", "Partitioning", "Evaluation"];

    [Fact]
    public void EachFolderUsesOnlyThoseAboveIt()
    {
        Assert.Equal(Layers.Order(), Directory.GetDirectories(CoreFolder()).Select(Path.GetFileName).Order());
        Assert.Empty(
            from layer in Layers.Index()
            from file in Directory.GetFiles(Path.Combine(CoreFolder(), layer.Item), "*.cs", SearchOption.AllDirectories)
            from used in Reference().Matches(File.ReadAllText(file))
            where Array.IndexOf(Layers, used.Groups[1].Value) > layer.Index
            select $"{file} uses {used.Value}");
    }

    private static string CoreFolder([CallerFilePath] string here = "") => Path.GetFullPath("../../../src/Core", here);

    [GeneratedRegex(@"SignFull\.Core\.(\w+)")]
    private static partial Regex Reference();
}
