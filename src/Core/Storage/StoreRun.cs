using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Projections;
using SignFull.Core.Records;
using SignFull.Core.Storage.Files;
using SignFull.Core.Storage.Parts;
using static System.FormattableString;

namespace SignFull.Core.Storage;

internal enum StoreAccess
{
    /// <summary>Reads a store that must exist, and may try another cut on it.</summary>
    Look,

    /// <summary>Does all that <see cref="Write"/> does, in memory alone.</summary>
    Rehearse,
    Write,
}

/// <summary>One call that brings rows to a store: opens it or makes it, holds the call to its settings, and commits.</summary>
internal sealed class StoreRun(string path, StoreRequest request, Work work) : IDisposable
{
    /// <summary>The standard error is then about 0.02 near the thresholds that suit text.</summary>
    public const int DefaultProjectionCount = 1024;

    private readonly StoreReader _reader = new(path, work);
    private StoreTransaction? _transaction;
    private SketchStore? _store;
    private StoreIntake _intake = null!;
    private TimeSpan _timeout;
    private StoreAccess _access;

    public string Path => path;

    /// <summary>Null until a new store has met its rows in <see cref="Prepare"/>.</summary>
    public StoreSettings? Settings { get; private set; }

    /// <summary>Whether <see cref="Prepare"/> has to see all the rows, to fit a matrix on them.</summary>
    public bool NeedsAllRows => Settings is null && request.Matrix is null;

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
            // The rows may be slow to come, so the file is opened again once they are here. One of format 1 is in memory by now.
            SketchStore store = Checked(_reader.Open(timeout))!;
            (Settings, _store) = (store.Settings, store.Format == FormatOne.Version ? store : null);
            StopReading();
        }

        _intake = new StoreIntake(Settings, request);
    }

    /// <inheritdoc cref="StoreIntake.Configure"/>
    public ReadOptions Configure(ReadOptions options) => _intake.Configure(options);

    /// <inheritdoc cref="StoreIntake.Admit"/>
    public void Admit(RowBatch batch, Func<RowBatch, IEnumerable<string>> keep) => _intake.Admit(batch, keep);

    /// <summary>The store, made from these admitted rows if there is none yet.</summary>
    public SketchStore Prepare(IReadOnlyList<RowBatch> batches)
    {
        _store ??= Settings is null ? Create(batches) : Reopen(Settings);
        Settings = _store.Settings = _intake.Teach(_store.Settings);
        return _store;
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
            binding.Check(store.Settings, path, "this call", "Leave the setting out, since a store remembers its own, or use another store.");
        }

        return store;
    }

    private SketchStore Reopen(StoreSettings first)
    {
        SketchStore store = Checked(_reader.Open(_timeout))!;
        StoreRequest.Like(first).WithoutCut().Check(store.Settings, path, "the store that this call opened", "It has been replaced since. Run the call again.");
        return store;
    }

    private SketchStore Create(IReadOnlyList<RowBatch> batches)
    {
        var sketcher = new Sketcher(request.Matrix ?? Fit(batches), request.Coding ?? Coding.Sign);
        string[] groupBy = StoreSettings.InOrder(request.GroupBy ?? []);
        return new(new(sketcher, batches[0].Layout, batches[0].IdColumn!, groupBy, KeptColumns: [], request.Threshold), new StoreParts(path));
    }

    private Matrix Fit(IReadOnlyList<RowBatch> batches)
    {
        Matrix matrix = new MatrixBuilder(MatrixKind.Gaussian, request.Seed ?? Matrix.DefaultSeed, request.Fit, work)
            .AddAll(batches).Finish(request.ProjectionCount ?? DefaultProjectionCount, request.Dimension ?? 0);
        if (matrix.Features.FittedRows < StoreSettings.MinRowsToLearn && (batches[0].Layout.Kind == RowKind.Text || request.Fit.Standardize))
        {
            work.Warn(Invariant($"A store freezes its weights on its first batch, and this one has too few distinct rows ({matrix.Features.FittedRows}). The store will work, but never learn which parts of a row are common. ")
                + Invariant($"For real use, start a store with {StoreSettings.MinRowsToLearn} rows or more, or with a -Matrix from New-ProjectionMatrix fitted on a larger sample."));
        }

        return matrix;
    }
}
