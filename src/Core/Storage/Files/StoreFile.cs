using Microsoft.Data.Sqlite;
using SignFull.Core.Common;
using SQLitePCL;

namespace SignFull.Core.Storage.Files;

/// <summary>Opens a store's file, and refuses it untouched unless it is whole, ours, and of a format that we know.</summary>
internal static class StoreFile
{
    /// <summary>Loads the last commit and closes the file, so that a slow pipeline never holds up a writer.</summary>
    public static SketchStore Read(string path, Work work)
    {
        try
        {
            using Database database = Open(path);
            database.Execute("BEGIN");
            Patience.Ordinary(path, work).Until(() => database.TryExecute("PRAGMA schema_version"));
            return Load(database, path, work);
        }
        catch (SqliteException e)
        {
            throw StoreErrors.From(e, path, writing: false);
        }
    }

    public static long Length(string path) => new FileInfo(FileLinks.Target(path)).Length;

    public static bool Exists(string path)
    {
        try
        {
            return Directory.Exists(path) ? throw StoreErrors.Foreign(path, "it is a folder") : File.Exists(FileLinks.Target(path));
        }
        catch (Exception e) when (e.IsFileFault())
        {
            throw FileErrors.ReadFailed(path, e, "the links in its path");
        }
    }

    public static Database Open(string path)
    {
        if (!Exists(path))
        {
            throw StoreErrors.Missing(path);
        }

        // SQLite would take it for a new database, but ours are never empty: it may be a store that has lost everything.
        if (Length(path) == 0)
        {
            throw StoreErrors.Foreign(path, "it is empty");
        }

        try
        {
            using var header = Database.Peek(path);
            CheckHeader(header, path);
        }
        catch (SqliteException e) when (e.SqliteErrorCode == raw.SQLITE_CORRUPT)
        {
            // Without a lock, a commit that is under way or was cut off looks like damage. Load decides.
        }

        return Database.Open(path);
    }

    /// <summary>The caller holds a transaction.</summary>
    public static SketchStore Load(Database database, string path, Work work)
    {
        CheckHeader(database, path);
        try
        {
            if (Length(path) != (long)database.Scalar("PRAGMA page_count")! * (long)database.Scalar("PRAGMA page_size")!)
            {
                throw new InvalidDataException("It has been cut short or added to.");
            }

            SketchStore store = StoreFormat.Load(database, path, work);
            return database.Check(work.Token) ? store : throw new InvalidDataException("SQLite finds its pages inconsistent.");
        }
        catch (Exception e) when (e is InvalidDataException or EndOfStreamException or FormatException or ArgumentException)
        {
            throw StoreErrors.Damaged(path, e is InvalidDataException ? e.Message : "Its records cannot be read.", e);
        }
    }

    private static void CheckHeader(Database database, string path)
    {
        if (database.Scalar("PRAGMA application_id") is not StoreFormat.ApplicationId)
        {
            throw StoreErrors.Foreign(path, "it is some other program's database");
        }

        long format = (long)database.Scalar("PRAGMA user_version")!;
        if (format != StoreFormat.Version)
        {
            throw format > StoreFormat.Version ? StoreErrors.Newer(path, format) : StoreErrors.Damaged(path, "Its format number has been changed.");
        }
    }
}
