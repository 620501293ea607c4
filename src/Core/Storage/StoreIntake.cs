using SignFull.Core.Common;
using SignFull.Core.Records;

namespace SignFull.Core.Storage;

/// <summary>
/// Lines a call's rows up with a store's columns, and notes what the call tells the store about them.
/// </summary>
/// <param name="settings">Null for a store that does not exist yet.</param>
internal sealed class StoreIntake(string path, StoreSettings? settings, StoreRequest request)
{
    private readonly HashSet<(string Name, string OtherName)> _renames = [];
    private IReadOnlyList<string>? _keep;
    private string? _idColumn;
    private bool _listsColumns;

    /// <summary>Fills in what the store remembers about its rows.</summary>
    public ReadOptions Configure(ReadOptions options)
    {
        _idColumn = options.IdProperty is null ? settings?.IdColumn : null;
        _listsColumns = options.Property is not null;
        RowLayout? expected = settings?.Layout ?? (request.Matrix?.Features ?? request.Model?.Features)?.Layout;

        // A new store takes from its first rows the names that its matrix lacks, so that later rows line up by name.
        bool learnsNames = settings is null && expected is { Columns: null, Dimension: > 0 }
            && options.As != RowKind.Text && (options.Dimension ?? expected.Dimension) == expected.Dimension;
        return (settings?.Configure(options) ?? options) with
        {
            As = options.As
                ?? (expected is null && request.IsByFields == true && options.Dimension is null ? RowKind.Text : null),
            Expected = learnsNames ? null : expected,
            Dimension = learnsNames ? expected!.Dimension : options.Dimension,
            KeyColumns = settings?.GroupBy ?? request.GroupBy ?? [],
            UsualId = _idColumn,
            WarnOfRepeatedIds = false,
        };
    }

    /// <summary>
    /// Refuses rows that have no ids of their own,
    /// or that would silently get them from another column than the store's.
    /// </summary>
    /// <param name="keep">The names of the columns that the call asks to keep; it is asked of the first batch.</param>
    public void Admit(RowBatch batch, Func<RowBatch, IEnumerable<string>> keep)
    {
        if (batch.IdColumn is null || (_idColumn is not null && batch.IndexOfColumn(_idColumn) < 0))
        {
            string remedy = batch.IsBare
                ? "Pipe in objects and name their key with -IdProperty, or use ConvertTo-SignSketch, which numbers rows."
                : "Name the column that identifies a row with -IdProperty, or add one.";
            throw new SignFullException(ErrorId.IdRequired, Fault.Argument,
                (settings is null ? $"There is no store '{path}' yet, so this run would make it. " : "")
                + "A store needs a real id for each row, since row numbers start again with every batch, "
                + $"and {(batch.File is null ? "these rows have" : $"'{batch.File}' has")} no column '{_idColumn ?? "Id"}'. "
                + remedy)
            { Target = batch.File };
        }

        _keep ??= [.. keep(batch).Where(name => batch.IndexOfColumn(name) != batch.IndexOfColumn(batch.IdColumn))];

        // A column that the call names, in the place of one that the rows lack, is that column renamed.
        IReadOnlyList<string> names = settings?.Layout.Columns ?? [];
        bool pairsByPlace = _listsColumns && batch.ComparedColumns.Count() == names.Count;
        IEnumerable<(string Name, string OtherName)> named = pairsByPlace ? names.Zip(batch.ComparedColumns) : [];
        _renames.UnionWith(named.Append((Name: settings?.IdColumn ?? batch.IdColumn, OtherName: batch.IdColumn))
            .Where(pair => batch.IndexOfColumn(pair.Name) < 0));
    }

    /// <summary>The settings with the renames and kept columns of the rows admitted so far.</summary>
    public StoreSettings Teach(StoreSettings store)
    {
        store = _renames.Where(pair => !store.Uses(pair.OtherName))
            .Aggregate(store, (taught, pair) => taught.Renaming(pair.Name, pair.OtherName));
        return store.Keeping((_keep ?? []).Select(store.Renames.FirstName));
    }
}
