using SignFull.Core.Common;
using SignFull.Core.Matching;
using SignFull.Core.Records;
using SignFull.Core.Storage.Files;
using SignFull.Core.Storage.Matching;
using SignFull.Core.Storage.Parts;

namespace SignFull.Core.Storage;

internal enum StoreAccess
{
    /// <summary>Reads a store that must exist, and may try another cut on it.</summary>
    Look,

    /// <summary>Does all that <see cref="Write"/> does, in memory alone.</summary>
    Rehearse,
    Write,
}

/// <summary>
/// One call that brings rows to a store: opens it or makes it, holds the call to its settings, and commits.
/// </summary>
internal sealed class StoreRun(string path, StoreRequest request, Work work) : IDisposable
{
    private readonly StoreReader _reader = new(path, work);
    private readonly StoreFounder _founder = new(request, work);
    private StoreTransaction? _transaction;
    private SketchStore? _store;
    private StoreIntake _intake = null!;
    private TimeSpan _timeout;
    private StoreAccess _access;

    public string Path => path;

    /// <summary>Null until a new store has met its rows in <see cref="Prepare"/>.</summary>
    public StoreSettings? Settings { get; private set; }

    /// <summary>Whether <see cref="Prepare"/> has to see all the rows, to fit a matrix or a model on them.</summary>
    public bool NeedsAllRows => Settings is null && request.Matrix is null && request.Model is null;

    public void Open(StoreAccess access, TimeSpan timeout)
    {
        (_access, _timeout) = (access, timeout);
        if (access == StoreAccess.Write)
        {
            _transaction = new StoreTransaction(path, timeout, work);
            _store = Checked(_transaction.Begin());
            Settings = _store?.Settings;
        }
        else if (access == StoreAccess.Look || StoreFile.Exists(path))
        {
            // The rows may be slow to come, so the file is opened again once they are here. One of format 1 is in
            // memory by now.
            SketchStore store = Checked(_reader.Open(timeout))!;
            (Settings, _store) = (store.Settings, store.Format == FormatOne.Version ? store : null);
            StopReading();
        }

        _intake = new StoreIntake(path, Settings, request);
    }

    /// <inheritdoc cref="StoreIntake.Configure"/>
    public ReadOptions Configure(ReadOptions options) => _intake.Configure(options);

    /// <inheritdoc cref="StoreIntake.Admit"/>
    public void Admit(RowBatch batch, Func<RowBatch, IEnumerable<string>> keep) => _intake.Admit(batch, keep);

    /// <summary>The store, made from these admitted rows if there is none yet.</summary>
    public SketchStore Prepare(RowTable rows, DedupOptions options)
    {
        _store ??= Settings is null ? Create(rows, options) : Reopen(Settings);
        Settings = _store.Settings = _intake.Teach(_store.Settings);
        return _store;
    }

    /// <summary>Matches all the admitted rows against the store, and records them in memory.</summary>
    /// <param name="keep">Null for the usual rule of the store's way of matching.</param>
    /// <param name="mayReplace">Whether many ids may take over records that are nothing like their rows.</param>
    public StoreDeduplicator Match(RowTable rows, DedupOptions options, KeepRule? keep, bool mayReplace)
    {
        SketchStore store = Prepare(rows, options);

        // Only a run that looks gets here with another cut.
        // One that names the store's threshold is from a script that pins it.
        bool namesOwnThreshold = store.Settings.IsByFields
            && request.Threshold is not null && request.Threshold == (store.Settings.Threshold ?? request.Threshold);
        bool triesCosine = request.IsByFields == false || (request.Threshold is not null && !namesOwnThreshold);
        if (namesOwnThreshold && !triesCosine)
        {
            work.Warn($"The store '{path}' matches by fields, so -Threshold decides nothing. Leave it out, "
                + "or change the store with Set-SketchStore -MatchBy Cosine.");
        }

        StoreCut.Set(store, request.Threshold, request.MinimumProbability, dropsModel: triesCosine, work);
        options = options with { Keep = keep ?? (store.Settings.IsByFields ? KeepRule.MostComplete : KeepRule.Typical) };
        var deduplicator = new StoreDeduplicator(store, rows, options, work)
        {
            MayReplace = mayReplace || _access == StoreAccess.Look,
            FirstSearch = _founder.Search,
        }.Run();
        Settings = store.Settings;
        return deduplicator;
    }

    /// <summary>Lets writers commit again, once a run that only reads has all that it needs of the store.</summary>
    public void StopReading() => _reader.Dispose();

    /// <summary>Records the run, unless it only looks or had no rows, and lets the next writer in.</summary>
    public void Commit()
    {
        if (_store is not null)
        {
            _transaction?.Commit(_store);
        }

        Dispose();
    }

    public void Dispose()
    {
        _transaction?.Dispose();
        _reader.Dispose();
    }

    private SketchStore? Checked(SketchStore? store)
    {
        if (store is not null)
        {
            StoreRequest binding = _access == StoreAccess.Look ? request.WithoutCut() : request;
            binding.Check(store.Settings, path, "this call",
                "Leave the setting out, since a store remembers its own, or use another store.");
        }

        return store;
    }

    private SketchStore Reopen(StoreSettings first)
    {
        SketchStore store = Checked(_reader.Open(_timeout))!;
        StoreRequest.Like(first).Check(store.Settings, path, "the store that this call opened",
            "It has been replaced since. Run the call again.");
        return store;
    }

    private SketchStore Create(RowTable rows, DedupOptions options) =>
        new(_founder.Found(rows, options), new StoreParts(path));
}
