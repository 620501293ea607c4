using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace SignFull.Core.Storage.Files;

/// <summary>One connection to an SQLite file. Disposing of it rolls back whatever was not committed.</summary>
internal sealed class Database : IDisposable
{
    private readonly SqliteConnection _connection;

    private Database(string source, SqliteOpenMode mode)
    {
        _connection = new(new SqliteConnectionStringBuilder { DataSource = source, Mode = mode, Pooling = false }.ToString());
        _connection.Open();
    }

    public bool IsReadOnly => raw.sqlite3_db_readonly(_connection.Handle, "main") != 0;

    /// <summary>For writing if that is allowed, since a reader too may have to undo a crashed run.</summary>
    public static Database Open(string path) => new(path, SqliteOpenMode.ReadWrite);

    public static Database Create(string path) => new(path, SqliteOpenMode.ReadWriteCreate);

    /// <summary>
    /// Takes no lock and recovers no journal, so it cannot change a stranger's file. Reading the header with a FileStream would
    /// not do: on Unix, closing it drops the locks that the process's other connections hold on the file.
    /// </summary>
    public static Database Peek(string path)
    {
        string escaped = path.Replace("%", "%25", StringComparison.Ordinal)
            .Replace("?", "%3F", StringComparison.Ordinal).Replace("#", "%23", StringComparison.Ordinal);
        return new($"file:{escaped}?immutable=1", SqliteOpenMode.ReadOnly);
    }

    /// <summary>Runs statements that take a lock. False if somebody else is in the way.</summary>
    public bool TryExecute(string sql, CancellationToken token = default)
    {
        using CancellationTokenRegistration stop = token.Register(Interrupt);
        int result = raw.sqlite3_exec(_connection.Handle, sql);
        if (result == raw.SQLITE_INTERRUPT)
        {
            throw new OperationCanceledException(token);
        }

        if (result != raw.SQLITE_BUSY)
        {
            SqliteException.ThrowExceptionForRC(result, _connection.Handle);
        }

        return result != raw.SQLITE_BUSY;
    }

    /// <summary>Whether SQLite finds its own structures sound.</summary>
    public bool Check(CancellationToken token)
    {
        using CancellationTokenRegistration stop = token.Register(Interrupt);
        try
        {
            return Scalar("PRAGMA quick_check(1)") is "ok";
        }
        catch (SqliteException e) when (e.SqliteErrorCode == raw.SQLITE_INTERRUPT)
        {
            throw new OperationCanceledException(token);
        }
    }

    /// <param name="values">For the parameters $1, $2 and so on.</param>
    public void Execute(string sql, params ReadOnlySpan<object> values)
    {
        using SqliteCommand command = Command(sql);
        for (int i = 0; i < values.Length; i++)
        {
            command.Parameters.AddWithValue(FormattableString.Invariant($"${i + 1}"), values[i]);
        }

        command.ExecuteNonQuery();
    }

    public object? Scalar(string sql)
    {
        using SqliteCommand command = Command(sql);
        return command.ExecuteScalar();
    }

    /// <summary>Gives a reader the one value that a query selects, or no bytes, without a copy on the heap.</summary>
    /// <param name="key">For the query's one parameter.</param>
    public T ReadBlob<T>(string sql, long key, Func<ReadOnlySpan<byte>, T> read)
    {
        int prepared = raw.sqlite3_prepare_v2(_connection.Handle, sql, out sqlite3_stmt statement);
        SqliteException.ThrowExceptionForRC(prepared, _connection.Handle);
        using (statement)
        {
            raw.sqlite3_bind_int64(statement, 1, key);
            int result = raw.sqlite3_step(statement);
            SqliteException.ThrowExceptionForRC(result, _connection.Handle);
            return read(result == raw.SQLITE_ROW ? raw.sqlite3_column_blob(statement, 0) : []);
        }
    }

    public IEnumerable<object[]> Rows(string sql)
    {
        using SqliteCommand command = Command(sql);
        using SqliteDataReader reader = command.ExecuteReader();
        while (reader.Read())
        {
            object[] values = new object[reader.FieldCount];
            reader.GetValues(values);
            yield return values;
        }
    }

    public void Dispose() => _connection.Dispose();

    private void Interrupt() => raw.sqlite3_interrupt(_connection.Handle);

    private SqliteCommand Command(string sql) => new(sql, _connection);
}
