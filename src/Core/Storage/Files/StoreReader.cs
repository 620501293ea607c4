using Microsoft.Data.Sqlite;
using SignFull.Core.Common;

namespace SignFull.Core.Storage.Files;

/// <summary>
/// Holds one commit still while it is read. No writer can commit meanwhile, so take what is needed
/// and dispose of this before anything goes down a pipeline, which may be slow.
/// </summary>
internal sealed class StoreReader(string path, Work work) : IDisposable
{
    private Database? _database;

    public static T Read<T>(string path, Work work, Func<SketchStore, T> read)
    {
        using var reader = new StoreReader(path, work);
        return read(reader.Open(Patience.Usual));
    }

    /// <param name="checksAll">Whether to check the whole file first, rather than each part as it is read.</param>
    public SketchStore Open(TimeSpan timeout, bool checksAll = false)
    {
        try
        {
            var patience = new Patience(path, timeout, work);
            Database database = _database = StoreFile.Open(path, FileAccess.Read, patience);
            database.Execute("BEGIN");
            patience.Until(() => database.TryExecute("PRAGMA schema_version"));
            return StoreFile.Load(database, path, checksAll, work);
        }
        catch (SqliteException e)
        {
            throw StoreErrors.From(e, path, writing: false);
        }
    }

    public void Dispose()
    {
        _database?.Dispose();
        _database = null;
    }
}
