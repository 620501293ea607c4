using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Matching;
using SignFull.Core.Matching.Columns;
using SignFull.Core.Projections;
using SignFull.Core.Records;
using SignFull.Core.Storage.Matching;
using SignFull.Core.Storage.Parts;

namespace SignFull.Core.Storage;

/// <summary>
/// Fits a store's model again on the text that it has kept, and sketches every record anew.
/// Its groups stay as they are.
/// </summary>
internal static class StoreRefit
{
    public static void Refit(SketchStore store, Work work)
    {
        (int[] Records, RowBatch Rows)[] batches = [.. KeptText.Batches(store, store.Records.Indices())];
        if (batches.Length == 0 || batches.Sum(batch => batch.Records.Length) < store.Records.Totals.Records)
        {
            throw new SignFullException(ErrorId.StoreMismatch, Fault.Argument,
                $"The store '{store.Parts.Path}' cannot be fitted again, "
                + "since it does not match by fields or lacks the text of some rows. "
                + "Send those rows again with -KeepProperty *, or make a new store.")
            { Target = store.Parts.Path };
        }

        var table = new RowTable();
        Array.ForEach(batches, batch => table.Add(batch.Rows));
        store.Settings = Fit(store.Settings, table, work) with { LastStaleRun = store.Records.Totals.LastRun };
        store.Parts.Delete(key => key.Kind == PartKind.Matrix);

        var sketches = new RowSketches[batches.Length][];
        RowSketches[] Sketch(RowBatch rows) =>
            RowSketches.Of(store.Settings, rows, store.Settings.Matrix.Features.Apply(rows), work);
        work.For(batches.Length, at => sketches[at] = Sketch(batches[at].Rows), "Sketching rows for the store");
        IEnumerable<int> indices = batches.SelectMany(batch => batch.Records);
        foreach ((int index, RowSketches row) in indices.Zip(sketches.SelectMany(rows => rows)))
        {
            StoredRecord record = store.Records[index];
            Link? link = row.IsBlank ? null : record.Link;
            record = record with { IsBlank = row.IsBlank, Columns = row.Columns, Keys = row.Keys, Link = link };
            store.Set(index, record, row.Code);
        }

        HashSet<int> blank = [.. store.Records.Indices().Where(store.Records.IsBlank)];
        var repair = new GroupRepair(store, work);
        repair.Regroup(store.Records.DuplicatesOf(blank, work));

        // What was learned is about the old model's odds.
        var answers = new RecordAnswers(store, store.Decisions.All, null, repair, work);
        StoreTeacher.Teach(store, answers.All, new RecordJudge(store, work), usesLinks: false);
    }

    private static StoreSettings Fit(StoreSettings settings, RowTable rows, Work work)
    {
        IReadOnlyList<MatchColumn> columns = settings.Model!.Columns;
        var fields = new FieldOptions
        {
            Named = settings.NamedColumns,
            BlankValues = settings.BlankValues,
            MatchOn = [.. columns.Where(column => column.Settles).Select(column => column.Name)],
            Weights = columns.Where(column => column.Weight != 1)
                .ToDictionary(column => column.Name, column => column.Weight),
        };
        var options = new DedupOptions { Fields = fields, Seed = settings.Matrix.Seed };
        MatchModel model = new FieldSearch(MatchInput.Of(rows), options, work).Model;
        var matrix = Matrix.Gaussian(settings.Matrix.ProjectionCount, settings.Matrix.Seed, model.Features);
        return settings with { Sketcher = new Sketcher(matrix, settings.Sketcher.Coding), Model = model };
    }
}
