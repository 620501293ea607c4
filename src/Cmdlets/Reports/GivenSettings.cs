using System.Collections;
using System.Management.Automation;
using SignFull.Core.Records;

namespace SignFull.Cmdlets;

/// <summary>
/// The parameters of a run that shape its answer, as text. Pages get mailed, so files lose their folders.
/// </summary>
internal static class GivenSettings
{
    private static readonly string[] Files = ["Model", "Matrix", "Decision", "Exception"];

    private static readonly string[] Values =
    [
        "MatchOn", "BlankValue", "Weight", "Keep", "KeepBy", "KeepLeast",
        "Kind", "OneToOne", "Top", "Standardize", "Recall", "Seed",
    ];

    /// <returns>As on a command line; empty if none was given.</returns>
    public static string Of(InvocationInfo call) => string.Join(' ',
        from name in Files.Concat(Values)
        where call.BoundParameters.ContainsKey(name)
        select $"-{name}{Text(call.BoundParameters[name], isFile: Files.Contains(name))}");

    private static string Text(object value, bool isFile) => value switch
    {
        SwitchParameter given => given ? "" : ":$false",
        IDictionary map => $" @{{ {string.Join("; ", Entries(map))} }}",
        string[] items => " " + string.Join(", ", isFile ? items.Select(Path.GetFileName) : items),
        _ => isFile ? "" : " " + InvariantText.Of(value),
    };

    private static IEnumerable<string> Entries(IDictionary map) =>
        map.Keys.Cast<object>().Select(key => $"{key} = {InvariantText.Of(map[key])}");
}
