using SignFull.Core.Common;
using SignFull.Core.Matching;
using SignFull.Core.Records;
using SignFull.Core.Storage;
using SignFull.Core.Storage.Files;
using static System.FormattableString;

namespace SignFull.StoreWriter;

/// <summary>
/// A batch adds twenty rows and updates the writer's counter row, so a reader can tell whether it sees whole commits.
/// It also adds a spare row, of which the first of the twenty is a duplicate.
/// The columns are those of the fixture of format 1.
/// </summary>
internal sealed class BatchWriter(string path, string name)
{
    private const int Rows = 20;

    private static readonly string[] Compared = ["Name", "Street", "City", "Email", "Phone"];
    private static readonly string[] Columns = ["Id", "Batch", "Country", .. Compared];

    private readonly Work _work = new() { Threads = 1 };

    public void Record(int batch)
    {
        using var run = new StoreRun(path, new StoreRequest(), _work);
        run.Open(StoreAccess.Write, Patience.Usual);
        var table = new RowTable();
        var reader = new RowReader(run.Configure(new ReadOptions { Property = Compared }), _work, rows =>
        {
            run.Admit(rows, _ => ["Batch"]);
            table.Add(rows);
        });

        string[] twice = Values();
        reader.Add(Columns, [name, batch, "", .. Values()], null);
        reader.Add(Columns, [Spare(batch), batch, "", .. twice], null);
        for (int row = 1; row <= Rows; row++)
        {
            reader.Add(Columns, [Invariant($"{name}/{batch}/{row}"), batch, "", .. row == 1 ? twice : Values()], null);
        }

        reader.Finish();
        run.Match(table, new DedupOptions(), keep: null, mayReplace: false);
        run.Commit();
    }

    public void RemoveSpare(int batch)
    {
        using var transaction = new StoreTransaction(path, Patience.Usual, _work);
        SketchStore store = transaction.BeginOnExisting();
        store.Remove(store.Records.Find([Spare(batch)], _work).Values.ToHashSet(), _work);
        transaction.Commit(store);
    }

    public void Optimize()
    {
        using var transaction = new StoreTransaction(path, Patience.Usual, _work);
        transaction.Rebuild(transaction.BeginOnExisting(checksAll: true));
    }

    private static string[] Values() =>
        Array.ConvertAll(Compared, _ => Random.Shared.GetString("abcdefghijklmnopqrstuvwxyz", 10));

    private string Spare(int batch) => Invariant($"spare/{name}/{batch}");
}
