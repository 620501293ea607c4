using Microsoft.Data.Sqlite;
using SignFull.Core.Common;
using SignFull.Core.Storage.Files;

namespace SignFull.Core.Storage.Parts;

/// <summary>
/// The checksummed parts that a store's file is made of. Each is read and checked when it is asked for.
/// What is written stays in memory until <see cref="WriteThrough"/>. For one thread.
/// </summary>
internal sealed class StoreParts(string path)
{
    private const string Select = "SELECT bytes FROM parts WHERE key = ?";
    private const string Upsert = "INSERT INTO parts VALUES ($1, $2) ON CONFLICT DO UPDATE SET bytes = excluded.bytes";

    /// <summary>Frames that are not in the file yet; null for a part to delete.</summary>
    private readonly SortedDictionary<long, byte[]?> _staged = [];
    private Dictionary<long, long> _checksums = [];
    private Database? _database;
    private bool _writesThrough;

    public string Path => path;

    public bool HasChanges { get; set; }

    public IEnumerable<PartKey> Keys => _checksums.Keys.Order().Select(PartKey.Of);

    /// <summary>The caller holds a transaction for as long as parts are read.</summary>
    /// <exception cref="InvalidDataException">The manifest is damaged.</exception>
    public static StoreParts Open(Database database, string path) => new(path)
    {
        _database = database,
        _checksums = database.ReadBlob(Select, PartManifest.Key.Value, PartManifest.Read),
    };

    public bool Has(PartKey key) => _checksums.ContainsKey(key.Value);

    /// <param name="parse">Gets no bytes for a part that the store does not have, and must not keep the span.</param>
    public T Read<T>(PartKey key, Func<ReadOnlySpan<byte>, T> parse)
    {
        try
        {
            if (!_checksums.TryGetValue(key.Value, out long checksum))
            {
                return parse([]);
            }

            T ParseChecked(ReadOnlySpan<byte> frame) => PartFrame.Checksum(key, frame) == checksum
                ? parse(PartFrame.Unwrap(key, frame))
                : throw new InvalidDataException($"Its part '{key}' does not match its checksum.");
            return _staged.TryGetValue(key.Value, out byte[]? staged)
                ? parse(PartFrame.Unwrap(key, staged))
                : _database!.ReadBlob(Select, key.Value, ParseChecked);
        }
        catch (SqliteException e)
        {
            throw StoreErrors.From(e, path, writing: false);
        }
        catch (Exception e) when (StoreErrors.IsDamage(e))
        {
            throw StoreErrors.Damaged(path, e);
        }
    }

    public byte[] Read(PartKey key) => Read(key, bytes => bytes.ToArray());

    /// <param name="bytes">With none, the part is deleted.</param>
    public void Write(PartKey key, ReadOnlySpan<byte> bytes)
    {
        byte[]? frame = bytes.IsEmpty ? null : PartFrame.Wrap(key, bytes);
        long? checksum = frame is null ? null : PartFrame.Checksum(key, frame);
        if (checksum == (Has(key) ? _checksums[key.Value] : null))
        {
            return;
        }

        HasChanges = true;
        _checksums.Remove(key.Value);
        if (checksum is not null)
        {
            _checksums[key.Value] = checksum.Value;
        }

        Put(key.Value, frame);
    }

    public void Delete(Predicate<PartKey> which)
    {
        foreach (PartKey key in Keys.Where(key => which(key)).ToList())
        {
            Write(key, []);
        }
    }

    /// <summary>From now on parts go straight to the file, inside the caller's transaction.</summary>
    public void WriteThrough(Database database, Work work)
    {
        (_database, _writesThrough) = (database, true);
        foreach ((int done, (long key, byte[]? frame)) in _staged.Index())
        {
            work.Progress("Writing the store", done, _staged.Count);
            Put(key, frame);
        }

        _staged.Clear();
    }

    /// <summary>The last write of a commit.</summary>
    public void WriteManifest() => Put(PartManifest.Key.Value, PartManifest.Write(_checksums));

    /// <summary>Holds every part against its checksum, and the file's list of parts against the manifest.</summary>
    public void CheckAll(Work work)
    {
        foreach ((int done, PartKey key) in Keys.Index())
        {
            work.Progress("Checking the store", done, _checksums.Count);
            Read(key, bytes => bytes.Length);
        }

        if (_database is not null && !(_checksums.Count + 1L).Equals(_database.Scalar("SELECT count(*) FROM parts")))
        {
            throw StoreErrors.Damaged(path, "It has parts that it does not list.");
        }
    }

    private void Put(long key, byte[]? frame)
    {
        if (!_writesThrough)
        {
            _staged[key] = frame;
        }
        else if (frame is null)
        {
            _database!.Execute("DELETE FROM parts WHERE key = $1", key);
        }
        else
        {
            _database!.Execute(Upsert, key, frame);
        }
    }
}
