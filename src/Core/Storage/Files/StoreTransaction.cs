using Microsoft.Data.Sqlite;
using SignFull.Core.Common;

namespace SignFull.Core.Storage.Files;

/// <summary>
/// One run's sole right to change a store. The run works in memory and the file is written only by <see cref="Commit"/>,
/// so readers wait for nothing else, and a run that ends any other way leaves no mark.
/// </summary>
internal sealed class StoreTransaction(string path, Work work) : IDisposable
{
    private IDisposable? _lock;
    private Database? _database;

    /// <summary>Waits for other writers, then loads the store.</summary>
    /// <returns>Null if there is none yet.</returns>
    public SketchStore? Begin(TimeSpan timeout)
    {
        SketchStore? store = null;
        Guard(() =>
        {
            var patience = new Patience(path, timeout, work);
            patience.Until(() => (_lock = WriterLock.TryTake(FileLinks.Target(path))) is not null);
            if (!StoreFile.Exists(path))
            {
                return;
            }

            Database database = _database = StoreFile.Open(path);
            if (database.IsReadOnly)
            {
                throw StoreErrors.WriteFailed(path, "It is read-only. Make it writable, or only look with -NoUpdate or -WhatIf.");
            }

            patience.Until(() => database.TryExecute("PRAGMA secure_delete = ON; PRAGMA synchronous = EXTRA; BEGIN IMMEDIATE"));
            store = StoreFile.Load(database, path, work);
        });
        return store;
    }

    public SketchStore BeginOnExisting(TimeSpan timeout) => (StoreFile.Exists(path) ? Begin(timeout) : null) ?? throw StoreErrors.Missing(path);

    /// <summary>Makes the file hold this store, and ends the transaction. If it does already, no byte of it changes.</summary>
    public void Commit(SketchStore store) => Finish(() =>
    {
        if (_database is null)
        {
            Create(store);
        }
        else if (StoreFormat.Save(_database, store, work))
        {
            work.Token.ThrowIfCancellationRequested();
            Patience.Ordinary(path, work).Until(() => _database.TryExecute("COMMIT"));
        }
    });

    /// <summary>Has SQLite rebuild the file with its pages in order, and ends the transaction.</summary>
    public void Rebuild() => Finish(() =>
    {
        _database!.Execute("ROLLBACK");
        Patience.Ordinary(path, work).Until(() => _database.TryExecute("VACUUM", work.Token));
    });

    public void Dispose()
    {
        _database?.Dispose();
        _lock?.Dispose();
        (_database, _lock) = (null, null);
    }

    /// <summary>The first commit is a rename, so there is never half a store under its name.</summary>
    private void Create(SketchStore store)
    {
        string target = FileLinks.Target(path), draft = target + "-draft";
        File.Delete(draft);
        try
        {
            using (var database = Database.Create(draft))
            {
                database.Execute("PRAGMA journal_mode = MEMORY; PRAGMA secure_delete = ON");
                StoreFormat.Create(database);
                database.Execute("BEGIN");
                StoreFormat.Save(database, store, work);
                database.Execute("COMMIT");
            }

            work.Token.ThrowIfCancellationRequested();

            // The journal of a crashed store that was then deleted would be played back into this one.
            File.Delete(target + "-journal");
            File.Move(draft, target, overwrite: false);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    private void Finish(Action step)
    {
        using (this)
        {
            Guard(step);
        }
    }

    private void Guard(Action step)
    {
        try
        {
            step();
        }
        catch (SqliteException e)
        {
            throw StoreErrors.From(e, path, writing: true);
        }
        catch (Exception e) when (e.IsFileFault())
        {
            throw StoreErrors.WriteFailed(path, e);
        }
    }
}
