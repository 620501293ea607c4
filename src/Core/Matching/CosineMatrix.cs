using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Matching.Columns;
using SignFull.Core.Projections;
using SignFull.Core.Records;
using SignFull.Core.Records.Cells;

namespace SignFull.Core.Matching;

/// <summary>The matrix that matching by cosine fits when it is given none.</summary>
internal static class CosineMatrix
{
    public static Matrix Fit(RowTable rows, DedupOptions options, Work work, bool standardize = false)
    {
        FitOptions fit = options.Fields.ForCosine(rows.Layout!) with { Standardize = standardize };
        return Matrix.Gaussian(
            Matrix.DefaultProjectionCount, options.Seed, FieldSearch.Sample(rows, work, fit).Finish());
    }

    /// <summary>A key adds to every row what no other row has, and so hides the duplicates from a cosine.</summary>
    public static void WarnOfKeys(RowTable rows, FieldOptions options, Work work)
    {
        string[] keys = rows.Layout is { Kind: RowKind.Text, Columns.Count: > 1 }
            ? Array.FindAll(ColumnStudy.FindKeys(rows, work), name => options.WeightOf(name) > 0)
            : [];
        if (keys.Length > 0)
        {
            work.Warn("Keys that differ in every row are being compared, which makes duplicates look unlike: "
                + $"{ColumnSet.List(keys)}. "
                + "Leave them out with -ExcludeProperty, or match by fields, which ignores them.");
        }
    }
}
