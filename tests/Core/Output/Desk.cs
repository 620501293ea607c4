using System.Text;
using SignFull.Core.Common;
using SignFull.Core.Output;
using SignFull.Core.Records;
using SignFull.Core.Tests.Records;

namespace SignFull.Core.Tests.Output;

/// <summary>A temporary folder in which tables are read and written.</summary>
internal sealed class Desk : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("signfull-");

    /// <summary>Hears the warnings of writing.</summary>
    public Reading Listener { get; } = new();

    public IEnumerable<string> Names => _folder.GetFiles().Select(file => file.Name).Order();

    public string this[string name] => Path.Combine(_folder.FullName, name);

    public string Put(string name, string text) => Put(name, Encoding.UTF8.GetBytes(text));

    public string Put(string name, byte[] bytes)
    {
        File.WriteAllBytes(this[name], bytes);
        return this[name];
    }

    public Reading Read(string name, string sheet = null) =>
        Reading.Run(new() { As = RowKind.Text, Worksheet = sheet }, 1, reader => reader.ReadFile(this[name]));

    public void Write(OutputRequest request, string[] columns, params object[][] rows) =>
        TableFile.WriteAll(request, columns, rows, [], new Work(Listener));

    /// <summary>Reads files, and writes all their rows but one.</summary>
    public void Copy(
        string[] inputs, string output, string dropped = null, ReadOptions options = null, Action beforeCommit = null)
    {
        IReadOnlyList<FileTraits> files = null;
        var reading = Reading.Run(options ?? new() { As = RowKind.Text }, 1, reader =>
        {
            Array.ForEach(inputs, name => reader.ReadFile(this[name]));
            files = reader.Files;
        });
        var cells = InputCells.Of(files, reading.Batches);
        using var table = new RowFile(new(this[output]), files, cells, [], namesFiles: true, new Work(Listener));
        foreach (RowBatch batch in reading.Batches)
        {
            foreach (int row in Enumerable.Range(0, batch.Count).Where(row => batch.Id(row) != dropped))
            {
                table.Write(batch, row);
            }
        }

        beforeCommit?.Invoke();
        table.Commit();
    }

    public void Dispose() => _folder.Delete(recursive: true);
}
