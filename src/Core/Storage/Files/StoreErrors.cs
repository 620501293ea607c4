using Microsoft.Data.Sqlite;
using SignFull.Core.Common;
using SQLitePCL;
using static System.FormattableString;

namespace SignFull.Core.Storage.Files;

/// <summary>What can go wrong with a store's file.</summary>
internal static class StoreErrors
{
    public static SignFullException Missing(string path) =>
        new(ErrorId.FileNotFound, Fault.NotFound,
            $"There is no store at '{path}'. "
            + "Check the path, or make one with Find-NearDuplicate -Store or Add-SketchRecord.")
        { Target = path };

    public static SignFullException Foreign(string path, string what, Exception? cause = null) =>
        new(ErrorId.NotAStore, Fault.Data,
            $"'{path}' is not a SignFull store: {what}. It has not been changed. "
            + "Give the path of a store or, to make one, a path where there is nothing yet.", cause)
        { Target = path };

    public static SignFullException Damaged(string path, string how, Exception? cause = null) =>
        new(ErrorId.StoreDamaged, Fault.Data,
            $"The store '{path}' is damaged. {how} It has not been changed. "
            + "Restore it from a backup, then run the later batches again.", cause)
        { Target = path };

    /// <summary>Whether an error is one that bytes which make no sense can cause.</summary>
    public static bool IsDamage(Exception error) =>
        error is InvalidDataException or EndOfStreamException or FormatException or ArgumentException;

    public static SignFullException Damaged(string path, Exception cause) =>
        Damaged(path, cause is InvalidDataException ? cause.Message : "Its records cannot be read.", cause);

    public static SignFullException Newer(string path, long format) =>
        new(ErrorId.NewerFormat, Fault.Data,
            Invariant($"The store '{path}' has format {format}, and this SignFull reads up to {StoreFormat.Version}. ")
            + "Update the module to use it.")
        { Target = path };

    public static SignFullException Busy(string path, TimeSpan waited) =>
        new(ErrorId.StoreBusy, Fault.Busy,
            $"The store '{path}' is in use by another run or program, "
            + Invariant($"which did not finish within {waited.TotalSeconds:0} s. ")
            + "Nothing was recorded. Try again later, or wait longer with -TimeoutSeconds.")
        { Target = path };

    public static SignFullException WriteFailed(string path, string reason, Exception? cause = null) =>
        new(ErrorId.FileWriteFailed, Fault.Write,
            $"Cannot write the store '{path}', so nothing was recorded. {reason}", cause)
        { Target = path };

    public static SignFullException WriteFailed(string path, Exception cause) =>
        WriteFailed(path, FileErrors.WhyNotWritten(cause, "and that you may write to the file and its folder"), cause);

    public static SignFullException From(SqliteException error, string path, bool writing) => error.SqliteErrorCode switch
    {
        raw.SQLITE_NOTADB => Foreign(path, "it is not an SQLite database, or its header is damaged", error),
        raw.SQLITE_CORRUPT or raw.SQLITE_ERROR =>
            Damaged(path, $"It is cut short or altered ({error.Message.TrimEnd('.')}).", error),
        _ when writing => WriteFailed(path, error),
        _ => new(ErrorId.FileReadFailed, Fault.Read,
            $"Cannot read the store '{path}'. {error.Message} Check your permissions. "
            + "After a crash, someone who may write to the store must open it first.", error)
        { Target = path },
    };
}
