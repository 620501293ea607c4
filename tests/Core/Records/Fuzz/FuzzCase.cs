using System.Text;
using System.Text.RegularExpressions;
using SignFull.Core.Common;
using SignFull.Core.Records;

namespace SignFull.Core.Tests.Records.Fuzz;

/// <summary>
/// Some bytes, and how to read them. A saved case is named HASH.OPTIONS.EXTENSION.
/// </summary>
internal sealed partial record FuzzCase(byte[] Bytes, string Options, string Extension)
{
    public static readonly Dictionary<string, ReadOptions> AllOptions = new()
    {
        ["default"] = new(),
        ["text"] = new() { As = RowKind.Text },
        ["vector"] = new() { As = RowKind.Vector, MissingValue = 0 },
        ["space"] = new() { Delimiter = ' ' },
        ["named"] = new() { Header = ["A", "B"] },
        ["row2"] = new() { HeaderRow = 2 },
        ["list"] = new() { JsonPath = "data" },
        ["paths"] = new() { Property = ["home.*", "tags[0]"], IdProperty = "home.city" },
    };

    // Far above what any input needs, so that only a hang or a blow-up trips them.
    private static readonly TimeSpan TimeCap = TimeSpan.FromSeconds(30);
    private const long BytesCap = 64 << 20, BytesCapForEachByte = 4000;

    public string FileName =>
        $"{System.IO.Hashing.XxHash32.HashToUInt32(Bytes):x8}.{Options}{Extension}";

    public static FuzzCase Load(string path) =>
        new(File.ReadAllBytes(path), Path.GetFileName(path).Split('.')[1], Path.GetExtension(path));

    /// <returns>
    /// The fault, if there is one, and a summary of what the reader did, by which new
    /// behaviour is known.
    /// </returns>
    public (string Fault, string Behavior) Run()
    {
        Task<(string, string)> run = Task.Run(Read);
        return run.Wait(TimeCap) ? run.Result : ("Hang", "");
    }

    private (string Fault, string Behavior) Read()
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        Reading read;
        try
        {
            read = Reading.Of(Bytes, Extension, AllOptions[Options], threads: 1);
        }
        catch (SignFullException e)
        {
            return (IsOverCap() ? "Memory" : null, e.Id);
        }
        catch (Exception e)
        {
            string place = e.StackTrace?.Split('\n').FirstOrDefault(line => line.Contains("SignFull"));
            return ($"Crash {e.GetType().Name} {place}", "");
        }

        string fault = IsOverCap() ? "Memory" : LosesLine(read) ? "Lost" : null;
        IEnumerable<string> messages =
            read.ErrorIds.Concat(read.Warnings.Select(warning => Particulars().Replace(warning, "")));
        string layout = read.Batches.Count == 0
            ? ""
            : $"{read.Layout.Kind} {Math.Min(read.Columns.Count, 4)}";
        return (fault, $"{layout} {string.Join(' ', messages.Distinct().Order())}");

        bool IsOverCap() =>
            GC.GetAllocatedBytesForCurrentThread() - before > BytesCap + (BytesCapForEachByte * Bytes.Length);
    }

    private bool LosesLine(Reading read)
    {
        string text = Encoding.Latin1.GetString(Bytes);
        bool isToldToSkip = Options is "row2" or "list";
        bool isWrapped = read.Warnings.Exists(warning => warning.Contains("in its list"));
        bool isWide = Bytes.Contains((byte)0) || Bytes is [0xFF or 0xFE, ..];
        bool mayLeaveOut = read.Format switch
        {
            FileFormat.Json or FileFormat.JsonLines => isWrapped || LeftOutOfJson().IsMatch(text),
            FileFormat.Libsvm => text.Contains('#'),
            _ => text.Contains("#TYPE "),
        };
        return !isToldToSkip && !isWide && !mayLeaveOut
            && LineAccount.Lost(text, read, read.Columns).Count > 0;
    }

    [GeneratedRegex(@"'.*'|\d")]
    private static partial Regex Particulars();

    /// <summary>
    /// Comments, escapes that eat a tag's first letter, a wrapper's counts and links, and
    /// a tag as the key of its list.
    /// </summary>
    [GeneratedRegex(@"/[/*]|\\Q|(?i:count|meta)|z[^""]*""\s*:\s*[\[{]")]
    private static partial Regex LeftOutOfJson();
}
