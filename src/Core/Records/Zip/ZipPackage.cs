using System.IO.Compression;
using SignFull.Core.Common;
using SignFull.Core.Records.Cells;

namespace SignFull.Core.Records.Zip;

/// <summary>A zip file, which may be an archive of one table or the package of an Office file.</summary>
internal sealed class ZipPackage : IDisposable
{
    public const string Kind = "zip file";

    private static readonly string[] TableExtensions =
    [
        ".csv", ".tsv", ".psv", ".tab", ".json", ".jsonl", ".ndjson", ".libsvm", ".svm", ".svmlight",
        ".xlsx", ".xlsm", ".xls", ".parquet", ".npy", ".gz",
    ];

    private readonly ZipArchive _archive;
    private readonly Dictionary<string, ZipArchiveEntry> _entries = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<string> _names = [];
    private readonly long _length;

    /// <param name="stream">Can seek, and is left open.</param>
    public ZipPackage(Stream stream, string path)
    {
        (Path, _length) = (path, stream.Length);
        _archive = FormatErrors.Guard(Kind, path, () => new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true));
        foreach (ZipArchiveEntry entry in FormatErrors.Guard(Kind, path, () => _archive.Entries))
        {
            string name = entry.FullName.Replace('\\', '/');
            if (!name.EndsWith('/'))
            {
                _names.Add(name);
                _entries.TryAdd(name, entry);
            }
        }
    }

    /// <summary>The start of the first entry's header.</summary>
    public static ReadOnlySpan<byte> Magic => "PK\u0003\u0004"u8;

    public string Path { get; }

    /// <summary>The files in it, in order, with / between folders.</summary>
    public IReadOnlyList<string> Names => _names;

    public bool Has(string name) => _entries.ContainsKey(name);

    /// <summary>Refuses the whole file if its directory promises more than the limits allow.</summary>
    public void CheckSize(string remedy)
    {
        double total = _entries.Values.Sum(entry => (double)(ulong)entry.Length);
        UnpackLimits.Check(Path, _length, total, remedy);
    }

    /// <summary>
    /// The content of an entry. It gives no more than the directory promises, and checks its CRC at the end.
    /// </summary>
    public Stream Open(string name)
    {
        ZipArchiveEntry entry = _entries.GetValueOrDefault(name) ?? throw FormatErrors.Damaged(Kind, Path);
        if (entry.IsEncrypted)
        {
            throw FormatErrors.Unsupported(Path, "is protected by a password. Unpack it first.");
        }

        try
        {
            return new CheckedEntry(entry, Path);
        }
        catch (InvalidDataException e)
        {
            throw FormatErrors.Unsupported(Path,
                $"cannot be unpacked. {FileErrors.Reason(e)} Unpack it with another program.");
        }
    }

    /// <summary>The entry that holds the table: the only file, or the only one that is named like a table.</summary>
    public string OnlyTable(Work work)
    {
        if (Has("[Content_Types].xml") || Has("META-INF/manifest.xml"))
        {
            throw new SignFullException(ErrorId.NotATextFile, Fault.Data,
                $"'{Path}' is an Office file, but not xlsx or xls. Save it as one of those, as CSV or as text.")
            { Target = Path };
        }

        List<string> files = _names.FindAll(name => !IsLitter(name));
        List<string> tables = files.Count == 1 ? files : files.FindAll(IsNamedLikeTable);
        if (tables is not [string table])
        {
            string content = files.Count == 0 ? "no files" : ColumnSet.List(tables.Count > 0 ? tables : files);
            throw new SignFullException(ErrorId.NotOneTable, Fault.Data,
                $"The zip file '{Path}' holds {content}, not one table. Unpack it, and name the files to read.")
            { Target = Path };
        }

        CheckSize("Unpack it, and name the file inside.");
        if (files.Count > 1)
        {
            files.Remove(table);
            work.Warn($"Only '{table}' is read from '{Path}', and not {ColumnSet.List(files)}.");
        }

        return table;
    }

    public SignFullException Nested() =>
        new(ErrorId.NotOneTable, Fault.Data,
            $"The zip file '{Path}' holds another. Unpack it first.")
        { Target = Path };

    public void Dispose() => _archive.Dispose();

    private static bool IsNamedLikeTable(string name) =>
        TableExtensions.Contains(System.IO.Path.GetExtension(name), StringComparer.OrdinalIgnoreCase);

    /// <summary>What macOS and Windows add to a folder unasked.</summary>
    private static bool IsLitter(string name) =>
        name.StartsWith("__MACOSX/", StringComparison.Ordinal)
        || System.IO.Path.GetFileName(name) is ['.', ..] or "Thumbs.db" or "desktop.ini";
}
