using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Projections;
using SignFull.Core.Records;
using SignFull.Core.Storage.Files;
using static System.FormattableString;

namespace SignFull.Core.Storage;

internal enum StoreAccess
{
    /// <summary>Reads a store that must exist.</summary>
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

    private StoreTransaction? _transaction;
    private IReadOnlyList<string>? _keep;
    private string? _idColumn;

    public string Path => path;

    /// <summary>Null until a new store has met its rows in <see cref="Prepare"/>.</summary>
    public SketchStore? Store { get; private set; }

    /// <summary>Whether <see cref="Prepare"/> has to see all the rows, to fit a matrix on them.</summary>
    public bool NeedsAllRows => Store is null && request.Matrix is null;

    public void Open(StoreAccess access, TimeSpan timeout)
    {
        _transaction = access == StoreAccess.Write ? new StoreTransaction(path, work) : null;
        Store = _transaction is not null ? _transaction.Begin(timeout)
            : access == StoreAccess.Look || StoreFile.Exists(path) ? StoreFile.Read(path, work)
            : null;
        if (Store is not null)
        {
            request.Check(Store.Settings, path, "this call", "Leave the setting out, since a store remembers its own, or use another store.");
        }
    }

    /// <summary>Fills in what the store remembers about its rows.</summary>
    public ReadOptions Configure(ReadOptions options)
    {
        _idColumn = options.IdProperty is null ? Store?.Settings.IdColumn : null;
        RowLayout? expected = Store?.Settings.Layout ?? request.Matrix?.Features.Layout;

        // A new store takes from its first rows the names that its matrix lacks, so that later rows line up by name.
        bool learnsNames = Store is null && expected is { Columns: null, Dimension: > 0 }
            && options.As != RowKind.Text && (options.Dimension ?? expected.Dimension) == expected.Dimension;
        return options with
        {
            Expected = learnsNames ? null : expected,
            Dimension = learnsNames ? expected!.Dimension : options.Dimension,
            KeyColumns = Store?.Settings.GroupBy ?? request.GroupBy ?? [],
            UsualId = _idColumn,
            WarnOfRepeatedIds = false,
        };
    }

    /// <summary>Refuses rows that have no ids of their own, or that would silently get them from another column than the store's.</summary>
    /// <param name="keep">The names of the columns that the call asks to keep; it is asked of the first batch.</param>
    public void Admit(RowBatch batch, Func<RowBatch, IEnumerable<string>> keep)
    {
        if (batch.IdColumn is null || (_idColumn is not null && batch.IndexOfColumn(_idColumn) < 0))
        {
            throw new SignFullException(ErrorId.IdRequired, Fault.Argument,
                $"A store needs a real id for each row, since row numbers start again with every batch, and {(batch.File is null ? "these rows have" : $"'{batch.File}' has")} no column '{_idColumn ?? "Id"}'. "
                + "Name the column that identifies a row with -IdProperty, or add one.")
            { Target = batch.File };
        }

        _keep ??= [.. keep(batch).Where(name => batch.IndexOfColumn(name) != batch.IndexOfColumn(batch.IdColumn))];
    }

    /// <summary>The store, made from these admitted rows if there is none yet.</summary>
    public SketchStore Prepare(IReadOnlyList<RowBatch> batches)
    {
        Store ??= new SketchStore(new StoreSettings(
            new Sketcher(request.Matrix ?? Fit(batches), request.Coding ?? Coding.Sign),
            batches[0].Layout, batches[0].IdColumn!, StoreSettings.InOrder(request.GroupBy ?? []), KeptColumns: [], request.Threshold));
        Store.Settings = Store.Settings.Keeping(_keep ?? []);
        return Store;
    }

    /// <summary>Records the run, unless it only looks or had no rows, and lets the next writer in.</summary>
    public void Commit()
    {
        if (Store is not null)
        {
            _transaction?.Commit(Store);
        }

        Dispose();
    }

    public void Dispose() => _transaction?.Dispose();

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
