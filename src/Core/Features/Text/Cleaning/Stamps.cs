using System.Text.RegularExpressions;

namespace SignFull.Core.Features.Text.Cleaning;

/// <summary>The bookkeeping inside a line of a log: times, GUIDs, request ids, process numbers and durations.</summary>
internal static partial class Stamps
{
    private const RegexOptions Options =
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;

    private const string Month = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}";
    private const string Day =
        $@"(\d{{1,4}}[-/.](\d\d?|{Month})[-/.]\d{{1,4}}|\d\d? {Month} \d{{4}}|{Month} {{1,2}}\d\d?(,? \d{{4}})?)";
    private const string Weekday = "((mon|tue|wed|thu|fri|sat|sun),? )";
    private const string Time = @"\d\d?:\d\d(:\d\d([.,]\d{1,9})?)?( ?[ap]m\b)?(z\b| ?[+-]\d\d:?\d\d\b| utc\b| gmt\b)?";
    private const string Moment =
        $@"\b({Weekday}?{Day}[t :_,]{{1,2}}{Time}|\d\d:\d\d:\d\d([.,]\d{{1,9}})?\b|1\d{{9}}(\d{{3}}|\.\d{{1,9}})\b)";
    private const string Guid = @"\b[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}\b";
    private const string Hex = @"\b(0x[0-9a-f]{9,16}|(?=[a-f]{0,63}\d)(?=\d{0,63}[a-f])[0-9a-f]{8,64})\b";
    private const string Labelled =
        @"(?<=\b(req|request|trace|span|session|correlation|txn|job|thread|pid|tid|seq|etag)[ _-]?(id)?[""']?[=: #-]{1,2}[""']?)"
        + @"(?=[\w-]{0,63}\d)[\w-]{1,64}";

    private const string Process = @"(?<=\[)\d{1,10}(?=\])|^\d{1,12}\b";
    private const string Duration = @"\b\d{1,9}(\.\d{1,9})? ?(ms|µs)\b";

    /// <summary>Whether the text holds a time or a GUID, as lines of a log do.</summary>
    public static bool MarkALog(ReadOnlySpan<char> text) => Sure().IsMatch(text);

    public static string Remove(ReadOnlySpan<char> text) => All().Replace(text.ToString(), " ");

    [GeneratedRegex($"{Moment}|{Guid}", Options)]
    private static partial Regex Sure();

    [GeneratedRegex($"{Moment}|{Guid}|{Labelled}|{Hex}|{Process}|{Duration}", Options)]
    private static partial Regex All();
}
