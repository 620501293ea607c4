using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Matching;
using SignFull.Core.Projections;
using SignFull.Core.Records;
using static System.FormattableString;

namespace SignFull.Core.Storage;

/// <summary>Settles a new store's settings from the call that makes it and its first rows.</summary>
internal sealed class StoreFounder(StoreRequest request, Work work)
{
    /// <summary>The standard error is then about 0.02 near the thresholds that suit text.</summary>
    public const int CosineProjectionCount = 1024;

    /// <summary>
    /// By fields the whole row's sketch only proposes, and most of a record's bytes go to its columns.
    /// </summary>
    public const int FieldsProjectionCount = 512;

    /// <summary>The search that fitted the model, if one was fitted.</summary>
    public FieldSearch? Search { get; private set; }

    private long Seed => request.Seed ?? Matrix.DefaultSeed;

    public StoreSettings Found(RowTable rows, DedupOptions options)
    {
        if (request.IsByFields == true && rows.Layout!.Kind != RowKind.Text)
        {
            throw new SignFullException(ErrorId.ConflictingParameters, Fault.Argument,
                "Matching by fields is for text, and these rows were read as vectors. Add -As Text, "
                + "or match them by cosine.");
        }

        bool isByFields = rows.Layout!.Kind == RowKind.Text && (request.IsByFields ?? request.PrefersFields);
        MatchModel? model = isByFields ? request.Model?.For(isJoin: false) ?? FitModel(rows, options) : null;
        Matrix matrix = model is not null
            ? Matrix.Gaussian(request.ProjectionCount ?? FieldsProjectionCount, Seed, model.Features)
            : request.Matrix ?? FitMatrix(rows);
        var sketcher = new Sketcher(matrix, request.Coding ?? Coding.Sign);
        string[] groupBy = StoreSettings.InOrder(request.GroupBy ?? []);
        return new(sketcher, rows.Layout, rows.Batches[0].IdColumn!, groupBy, KeptColumns: [], request.Threshold)
        {
            Model = model,
            NamedColumns = isByFields ? request.Fields.Named : [],
            BlankValues = isByFields ? request.Fields.BlankValues : [],
            MinimumProbability = request.MinimumProbability ?? FieldJudge.DefaultProbability,
        };
    }

    private MatchModel FitModel(RowTable rows, DedupOptions options)
    {
        string[] groupBy = StoreSettings.InOrder(request.GroupBy ?? []);
        options = options with { Fields = request.Fields, Seed = Seed, GroupBy = groupBy };
        Search = new FieldSearch(MatchInput.Of(rows), options, work);
        WarnIfFew(Search.Model.Features, "-Model from New-MatchModel (by cosine, a -Matrix)",
            " A store that keeps its text, with -KeepProperty *, can also be fitted again by Optimize-SketchStore -Refit.");
        return Search.Model;
    }

    private Matrix FitMatrix(RowTable rows)
    {
        FitOptions fit = request.CleansText
            ? request.Fields.ForCosine(rows.Layout!) with { Standardize = request.Standardize }
            : new();
        if (request.CleansText)
        {
            CosineMatrix.WarnOfKeys(rows, request.Fields, work);
        }

        Matrix matrix = new MatrixBuilder(MatrixKind.Gaussian, Seed, fit, work)
            .AddAll(rows.Batches).Finish(request.ProjectionCount ?? CosineProjectionCount, request.Dimension ?? 0);
        if (rows.Layout!.Kind == RowKind.Text || request.Standardize)
        {
            WarnIfFew(matrix.Features, "-Matrix from New-ProjectionMatrix");
        }

        return matrix;
    }

    private void WarnIfFew(FeatureMap features, string fitted, string more = "")
    {
        if (features.FittedRows < StoreSettings.MinRowsToLearn)
        {
            work.Warn("A store freezes its weights on its first batch, "
                + Invariant($"and this one has too few distinct rows ({features.FittedRows}). ")
                + "The store will work, but never learn which parts of a row are common. "
                + Invariant($"For real use, start a store with {StoreSettings.MinRowsToLearn} rows or more, ")
                + $"or with a {fitted} fitted on a larger sample.{more}");
        }
    }
}
