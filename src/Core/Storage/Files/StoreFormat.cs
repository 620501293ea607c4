using SignFull.Core.Storage.Parts;
using static System.FormattableString;

namespace SignFull.Core.Storage.Files;

/// <summary>A store's one table, as docs/reference/store-format.md describes it.</summary>
internal static class StoreFormat
{
    public const long Version = 2;

    /// <summary>"SgnF" in ASCII.</summary>
    public const long ApplicationId = 0x53676E46;

    private const string Table = "CREATE TABLE parts (key INTEGER PRIMARY KEY, bytes BLOB)";

    /// <summary>With auto-vacuum the file has no free pages, which a rollback would not restore.</summary>
    public static void Create(Database database) =>
        database.Execute("PRAGMA page_size = 4096; PRAGMA auto_vacuum = FULL; "
        + Invariant($"PRAGMA application_id = {ApplicationId}; PRAGMA user_version = {Version}; {Table}"));

    /// <summary>Empties a file of format 1 and makes it one of this format, inside the caller's transaction.</summary>
    public static void Upgrade(Database database) =>
        database.Execute(Invariant($"DROP TABLE blocks; DROP TABLE head; PRAGMA user_version = {Version}; {Table}"));

    /// <summary>
    /// Reads the settings. The rest is read when it is needed, so the caller's transaction must last.
    /// </summary>
    /// <exception cref="InvalidDataException">The file is damaged.</exception>
    public static SketchStore Open(Database database, string path)
    {
        RequireTables(database, [Table]);
        var parts = StoreParts.Open(database, path);
        return new SketchStore(SettingsFormat.Read(parts), parts);
    }

    public static void RequireTables(Database database, string[] tables)
    {
        if (!database.Rows("SELECT sql FROM sqlite_schema ORDER BY name").Select(row => row[0]).SequenceEqual(tables))
        {
            throw new InvalidDataException("Its tables have been changed.");
        }
    }
}
