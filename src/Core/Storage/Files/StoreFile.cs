using Microsoft.Data.Sqlite;
using SignFull.Core.Common;
using SQLitePCL;

namespace SignFull.Core.Storage.Files;

/// <summary>
/// Opens a store's file, and refuses it untouched unless it is ours, of its full length, and of a format that we know.
/// </summary>
internal static class StoreFile
{
    /// <summary>
    /// Checking all of a file this small takes no time, and finds damage on the night that it appears.
    /// </summary>
    private const long AlwaysCheckedBytes = 4 << 20;

    public static long Length(string path) => new FileInfo(FileLinks.Target(path)).Length;

    public static bool Exists(string path)
    {
        try
        {
            return Directory.Exists(path)
                ? throw StoreErrors.Foreign(path, "it is a folder")
                : File.Exists(FileLinks.Target(path));
        }
        catch (Exception e) when (e.IsFileFault())
        {
            throw FileErrors.ReadFailed(path, e, "the links in its path");
        }
    }

    public static Database Open(string path, FileAccess access, Patience patience)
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

        patience.Until(() => !FileHolds.KeepOut(path, access));
        try
        {
            using var header = Database.Peek(path);
            _ = CheckHeader(header, path);
        }
        catch (SqliteException e) when (e.SqliteErrorCode == raw.SQLITE_CORRUPT)
        {
            // Without a lock, a commit that is under way or was cut off looks like damage. Load decides.
        }

        return Database.Open(path);
    }

    /// <summary>The caller holds a transaction for as long as it uses the store.</summary>
    /// <param name="checksAll">Whether to check the whole file now, rather than each part as it is read.</param>
    public static SketchStore Load(Database database, string path, bool checksAll, Work work)
    {
        bool isOld = CheckHeader(database, path) == FormatOne.Version;
        try
        {
            long length = Length(path);
            if (length != (long)database.Scalar("PRAGMA page_count")! * (long)database.Scalar("PRAGMA page_size")!)
            {
                throw new InvalidDataException("It has been cut short or added to.");
            }

            SketchStore store = isOld ? FormatOne.Load(database, path, work) : StoreFormat.Open(database, path);
            if (checksAll || length <= AlwaysCheckedBytes)
            {
                store.Parts.CheckAll(work);
                return database.Check(work.Token)
                    ? store
                    : throw new InvalidDataException("SQLite finds its pages inconsistent.");
            }

            return store;
        }
        catch (Exception e) when (StoreErrors.IsDamage(e))
        {
            throw StoreErrors.Damaged(path, e);
        }
    }

    /// <returns>The format.</returns>
    private static long CheckHeader(Database database, string path)
    {
        if (database.Scalar("PRAGMA application_id") is not StoreFormat.ApplicationId)
        {
            throw StoreErrors.Foreign(path, "it is some other program's database");
        }

        long format = (long)database.Scalar("PRAGMA user_version")!;
        return format > StoreFormat.Version ? throw StoreErrors.Newer(path, format)
            : format < FormatOne.Version ? throw StoreErrors.Damaged(path, "Its format number has been changed.")
            : format;
    }
}
