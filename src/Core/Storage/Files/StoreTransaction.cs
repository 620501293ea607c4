using Microsoft.Data.Sqlite;
using SignFull.Core.Common;

namespace SignFull.Core.Storage.Files;

/// <summary>
/// One run's sole right to change a store. The run works in memory and the file is written only by <see cref="Commit"/>,
/// so readers wait for nothing else, and a run that ends any other way leaves no mark.
/// </summary>
/// <param name="timeout">For each wait: for other writers at the start, and for readers at the commit.</param>
internal sealed class StoreTransaction(string path, TimeSpan timeout, Work work) : IDisposable
{
    private readonly Patience _patience = new(path, timeout, work);
    private IDisposable? _lock;
    private Database? _database;

    /// <summary>Waits for other writers, then opens the store.</summary>
    /// <param name="checksAll">Whether to check the whole file first, rather than each part as it is read.</param>
    /// <returns>Null if there is none yet.</returns>
    public SketchStore? Begin(bool checksAll = false)
    {
        SketchStore? store = null;
        Guard(() =>
        {
            _patience.Until(() => (_lock = WriterLock.TryTake(FileLinks.Target(path))) is not null);
            if (!StoreFile.Exists(path))
            {
                return;
            }

            Database database = _database = StoreFile.Open(path, FileAccess.ReadWrite, _patience);
            if (database.IsReadOnly)
            {
                throw StoreErrors.WriteFailed(path,
                    "It is read-only. Make it writable, or only look with -NoUpdate or -WhatIf.");
            }

            _patience.Until(() =>
                database.TryExecute("PRAGMA secure_delete = ON; PRAGMA synchronous = EXTRA; BEGIN IMMEDIATE"));
            store = StoreFile.Load(database, path, checksAll, work);
        });
        return store;
    }

    public SketchStore BeginOnExisting(bool checksAll = false) =>
        (StoreFile.Exists(path) ? Begin(checksAll) : null) ?? throw StoreErrors.Missing(path);

    /// <summary>
    /// Makes the file hold this store, and ends the transaction. If it does already, no byte of it changes.
    /// </summary>
    public void Commit(SketchStore store) => Finish(() =>
    {
        if (_database is null)
        {
            Create(store);
            return;
        }

        // A file of format 1 keeps its format for as long as nothing in it changes.
        if (store.Format == FormatOne.Version)
        {
            store.Save(work);
            if (!store.Parts.HasChanges)
            {
                return;
            }
        }

        Write(_database, store, () => store.Save(work));
    });

    /// <summary>Closes the gaps in a store, has SQLite put its pages in order, and ends the transaction.</summary>
    public void Rebuild(SketchStore store) => Finish(() =>
    {
        bool hasGaps = store.Records.Totals.Records < store.Records.Count;
        Write(_database!, store, () =>
        {
            store.Save(work);
            if (hasGaps)
            {
                store.Compact(work);
            }
        });
        _patience.Until(() => _database!.TryExecute("VACUUM", work.Token));
    });

    public void Dispose()
    {
        _database?.Dispose();
        _lock?.Dispose();
        (_database, _lock) = (null, null);
    }

    /// <summary>Everything goes into one SQLite transaction, the change of format too.</summary>
    private void Write(Database database, SketchStore store, Action save)
    {
        bool upgrades = store.Format != StoreFormat.Version;
        if (upgrades)
        {
            StoreFormat.Upgrade(database);
        }

        store.Parts.WriteThrough(database, work);
        save();
        if (!upgrades && !store.Parts.HasChanges)
        {
            database.Execute("ROLLBACK");
            return;
        }

        store.Parts.WriteManifest();
        work.Token.ThrowIfCancellationRequested();
        _patience.Until(() => database.TryExecute("COMMIT"));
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
                Write(database, store, () => store.Save(work));
            }

            work.Token.ThrowIfCancellationRequested();

            // The journal of a crashed store that was then deleted would be played back into this one.
            File.Delete(target + "-journal");
            File.Move(draft, target, overwrite: false);
            FolderSync.TryFlush(Path.GetDirectoryName(target)!);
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
