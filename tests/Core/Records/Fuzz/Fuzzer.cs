using System.Text;
using System.Text.RegularExpressions;

namespace SignFull.Core.Tests.Records.Fuzz;

/// <summary>
/// Mutates small files, and goes on from each mutant that makes the reader do something
/// new. A seed fixes the whole run.
/// </summary>
internal sealed class Fuzzer(int seed)
{
    private const int MaxLength = 300_000, MaxShrinkRuns = 3000;

    // The reader takes a file in pieces of this many bytes.
    private const int PieceLength = 1 << 16;

    private static readonly string[] Extensions = [".csv", ".tsv", ".txt", ".json", ".jsonl", ".svm"];

    // In these, ~ becomes a tag, and single quotes become double ones.
    private static readonly (string Extension, string Text)[] Seeds =
    [
        (".csv", "id,Name,City\n1,~ ~,~\n2,'~, ~','~\n~'\n3,~ 5',~\n"),
        (".csv", "sep=;\nReport ~;2024-01-05\n\nName;2023;2024\n----;----;----\n"
            + "~;1,5;(2)\n~;3;4-\n(2 rows affected)\n"),
        (".csv", "1,2,3,4,5,6,7,8.5\n8,7,6,5,4,3,2,1e3\n0,0,0,0,0,0,0,NaN\n"),
        (".csv", "Text,Embedding\n~,'[1.5, 2, 3]'\n~,'[4, 5, 6]'\n"),
        (".tsv", "id\ttitle\tnote\n1\t'~' ~\t~\n2\t'~\t12'\n"),
        (".txt", "~ 1 2 3 4 5 6 7 8.5\n~ 8 7 6 5 4 3 2 1\n"),
        (".jsonl", "{'id':1,'home':{'city':'~'},'tags':['~',{'a':'~'}]}\n{'id':2,'home':null,'x':NaN}\n{'id':'~\n"),
        (".json", "{'data':[\n{'name':'~','v':[1,2.5]},\n{'name':'~\\ud83d','v':[3,-Infinity]}\n],'links':[{'a':1}]}"),
        (".json", "[{'a':'~','b':12345678901234567890},null,['~'],'~']"),
        (".svm", "1 1:0.5 7:2\n-1 qid:3 2:1e-3 ~\n+1 0:1 4294967295:2\n"),
    ];

    private static readonly string[] Tokens =
    [
        "~", "'", "''", ",", ";", "|", "\t", " ", "\n", "\r", "\r\n", "\n\n",
        "{", "}", "[", "]", ":", "\\", "\\u", "\\ud800", "//", "/*", "#",
        "null", "NaN", "1e999", "-", "(", ")", "$", ".", "0", "2147483647",
        "99999999999999999999", "id", "Value", "H1", "@", "sep=", "#TYPE ",
        "\0", "\u001A", "\uFEFF", "\u00A0", "\u2028", "é", "😀", "'data':", "'count':",
    ];

    private readonly Random _random = new(seed);
    private readonly HashSet<string> _behaviors = [];
    private readonly List<FuzzCase> _corpus = [];
    private int _tagCount;

    public int BehaviorCount => _behaviors.Count;

    /// <summary>
    /// Takes out ever shorter runs of bytes, for as long as the fault stays the same.
    /// </summary>
    public static FuzzCase Shrink(FuzzCase found, string fault)
    {
        // A hung reader keeps its thread, so it is not run again.
        int runs = fault == "Hang" ? MaxShrinkRuns : 0;
        for (int length = found.Bytes.Length / 2; length > 0; length /= 2)
        {
            for (int at = 0; at + length <= found.Bytes.Length && runs++ < MaxShrinkRuns;)
            {
                FuzzCase shorter =
                    found with { Bytes = [.. found.Bytes[..at], .. found.Bytes[(at + length)..]] };
                (found, at) = shorter.Run().Fault == fault ? (shorter, at) : (found, at + length);
            }
        }

        return found;
    }

    /// <summary>Tries one more mutant.</summary>
    public (FuzzCase Case, string Fault) Step()
    {
        (string extension, string text) = Pick(Seeds);
        FuzzCase parent = _corpus.Count == 0 || _random.Next(4) == 0
            ? new(Expand(text), "default", extension)
            : Pick(_corpus);
        byte[] bytes = parent.Bytes;
        for (int changes = _random.Next(1, 5); changes > 0; changes--)
        {
            bytes = Mutate(bytes);
        }

        var mutant = new FuzzCase(
            bytes[..Math.Min(bytes.Length, MaxLength)],
            _random.Next(6) == 0 ? Pick([.. FuzzCase.AllOptions.Keys]) : parent.Options,
            _random.Next(12) == 0 ? Pick(Extensions) : parent.Extension);
        (string fault, string behavior) = mutant.Run();
        if (fault is null && bytes.Length < 2000
            && _behaviors.Add(mutant.Extension + mutant.Options + behavior))
        {
            _corpus.Add(mutant);
        }

        return (mutant, fault);
    }

    private T Pick<T>(IReadOnlyList<T> items) => items[_random.Next(items.Count)];

    private byte[] Expand(string pattern) =>
        Encoding.UTF8.GetBytes(Regex.Replace(pattern.Replace('\'', '"'), "~", _ => LineAccount.Tag(_tagCount++)));

    private byte[] Mutate(byte[] bytes)
    {
        int start = _random.Next(bytes.Length + 1);
        int end = Math.Min(bytes.Length, start + _random.Next(1, 24));
        byte[] before = bytes[..start], run = bytes[start..end], after = bytes[end..];
        return _random.Next(100) switch
        {
            < 45 => [.. before, .. Expand(Pick(Tokens)), .. run, .. after],
            < 65 => [.. before, .. after],
            < 75 => [.. before, .. Expand(Pick(Tokens)), .. after],
            < 82 => [.. before, (byte)_random.Next(256), .. run, .. after],
            < 88 => [.. run, .. before, .. after],
            < 93 => [.. before, .. Expand(Pick(Seeds).Text), .. run, .. after],
            < 98 => before,

            // Many rows, columns or levels; then a place just at the end of the reader's first piece.
            98 => [.. before, .. Enumerable.Repeat(run, 1 << _random.Next(1, 14)).SelectMany(copy => copy), .. after],
            _ => [.. before, .. Enumerable.Repeat(Pick(" a\n"u8.ToArray()),
                Math.Max(0, PieceLength - end)), .. run, .. after],
        };
    }
}
