using System.IO.Compression;
using System.Text;
using SignFull.Core.Common;
using SignFull.Core.Records;

namespace SignFull.Core.Tests.Records;

/// <summary>Everything that came of reading a file or some objects.</summary>
internal sealed class Reading : IWorkListener
{
    public List<RowBatch> Batches { get; } = [];

    public List<string> Warnings { get; } = [];

    public List<SignFullException> Errors { get; } = [];

    /// <summary>Of the last file, even if it has no rows.</summary>
    public IReadOnlyList<string> Columns { get; private set; }

    public FileFormat? Format { get; private set; }

    public RowLayout Layout => Batches[0].Layout;

    public IEnumerable<string> Ids => Each((batch, row) => batch.Id(row));

    public IEnumerable<string> ErrorIds => Errors.Select(error => error.Id);

    /// <summary>Every source cell.</summary>
    public string[][] Cells => [.. Each((batch, row) => Enumerable.Range(0, batch.SourceColumns.Count).Select(column => batch.ValueText(row, column)).ToArray())];

    /// <summary>Every source cell, with its type.</summary>
    public object[][] Values =>
        [.. Each((batch, row) => batch.SourceColumns.Select((_, column) => batch.Value(row, column)).ToArray())];

    /// <summary>The compared text of each row, with | between columns.</summary>
    public IEnumerable<string> Texts => Each((batch, row) => string.Join('|', batch.Layout.Columns.Select((_, column) => batch.Text(row, column).ToString())));

    public double[][] Vectors => [.. Each((batch, row) => batch.Numbers(row).ToArray())];

    public uint[][] Indices => [.. Each((batch, row) => batch.Indices(row).ToArray())];

    public static Reading Of(string text, string extension = ".csv", ReadOptions options = null) => Of(Encoding.UTF8.GetBytes(text), extension, options);

    public static Reading Of(byte[] bytes, string extension = ".csv", ReadOptions options = null, int threads = 3) =>
        Run(options, threads, reader => Read(reader, bytes, extension));

    public static Reading OfFiles(string[] texts, ReadOptions options = null) =>
        Run(options, 3, reader => Array.ForEach(texts, text => Read(reader, Encoding.UTF8.GetBytes(text), ".csv")));

    public static Reading OfObjects(string[] names, IEnumerable<object[]> rows, ReadOptions options = null) => Run(options, 3, reader =>
    {
        foreach (object[] row in rows)
        {
            reader.Add(names, [.. row], row);
        }
    });

    public static Reading Run(ReadOptions options, int threads, Action<RowReader> feed)
    {
        var reading = new Reading();
        var reader = new RowReader(options ?? new(), new Work(reading) { Threads = threads }, reading.Batches.Add);
        feed(reader);
        reader.Finish();
        FileTraits last = reader.Files is [.., var file] ? file : null;
        (reading.Columns, reading.Format) = (last?.Columns, last?.Format);
        return reading;
    }

    public static SignFullException Refused(string id, Func<Reading> read)
    {
        var error = Assert.Throws<SignFullException>(read);
        Assert.Equal(id, error.Id);
        return error;
    }

    public static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var writer = new GZipStream(packed, CompressionLevel.Fastest))
        {
            writer.Write(bytes);
        }

        return packed.ToArray();
    }

    void IWorkListener.OnProgress(string step, long done, long total)
    {
    }

    void IWorkListener.OnWarning(string message) => Warnings.Add(message);

    void IWorkListener.OnInformation(string message) => Warnings.Add(message);

    void IWorkListener.OnError(SignFullException error) => Errors.Add(error);

    private static void Read(RowReader reader, byte[] bytes, string extension)
    {
        string path = Path.Combine(Path.GetTempPath(), $"signfull-{Guid.NewGuid():N}{extension}");
        File.WriteAllBytes(path, bytes);
        try
        {
            reader.ReadFile(path);
        }
        finally
        {
            File.Delete(path);
        }
    }

    private IEnumerable<T> Each<T>(Func<RowBatch, int, T> select) => Batches.SelectMany(batch => Enumerable.Range(0, batch.Count).Select(row => select(batch, row)));
}
