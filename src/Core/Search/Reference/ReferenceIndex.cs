using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Estimators;
using SignFull.Core.Features;
using SignFull.Core.Projections;
using SignFull.Core.Records;

namespace SignFull.Core.Search.Reference;

/// <summary>Rows at hand, ranked by exact cosine. The index that suits them is built by the first search.</summary>
/// <param name="matrix">Gives the sketches that choose a shortlist, where one is needed.</param>
internal sealed class ReferenceIndex(ReferenceRows rows, Matrix matrix, EstimatorKind kind = EstimatorKind.Auto)
    : INeighborIndex
{
    /// <summary>
    /// Enough to keep shortlists short where best matches are faint. Results are exact cosines at any count.
    /// </summary>
    public const int Projections = 1024;

    private INeighborIndex? _index;

    public int Count => rows.Count;

    public static ReferenceIndex Of(RowTable table, Matrix matrix, Work work, EstimatorKind kind = EstimatorKind.Auto)
    {
        var vectors = new RowVectors(table, matrix.Features);
        vectors.KeepAll(work);
        return new(new ReferenceRows(table.Count, vectors.Of), matrix, kind);
    }

    public ReferenceIndex Subset(int[] members) => new(rows.Subset(members), matrix, kind);

    public Hit[][] Search(Queries queries, SearchOptions options, Work work) =>
        (_index ??= Build(options, work)).Search(queries, options, work);

    private INeighborIndex Build(SearchOptions options, Work work)
    {
        if (rows.Count <= ExhaustiveIndex.MaxRows)
        {
            return new ExhaustiveIndex(rows);
        }

        var survey = new RowSurvey(rows);
        return survey.DenseWidth > 0 ? new ClusterIndex(rows, survey.DenseWidth, work)
            : survey.SuitsPostings(options) ? new PostingsIndex(rows, work)
            : new ShortlistIndex(rows, new Sketcher(matrix, Coding.Sign), kind, work);
    }
}
