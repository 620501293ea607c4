using SignFull.Core.Common;
using SignFull.Core.Estimators;
using SignFull.Core.Features;
using SignFull.Core.Projections;

namespace SignFull.Core.Search;

/// <summary>A run of query rows with their projections.</summary>
internal sealed class ProjectedQueries
{
    private const int MaxProjections = 1 << 22;
    private const int RowsATask = 256;

    private readonly VectorBatch _rows;
    private readonly float[] _projections;
    private readonly int _width;

    private ProjectedQueries(Matrix matrix, VectorBatch rows, int start, int count, Work work)
    {
        (_rows, Start, Count, _width) = (rows, start, count, matrix.ProjectionCount);
        _projections = GC.AllocateUninitializedArray<float>(count * _width);
        work.For((count + RowsATask - 1) / RowsATask, task =>
        {
            int first = task * RowsATask, length = Math.Min(RowsATask, count - first);
            matrix.Project(rows, start + first, length, _projections.AsSpan(first * _width, length * _width));
        });
    }

    public int Start { get; }

    public int Count { get; }

    /// <summary>Projects rows a run at a time, so that memory does not grow with their number, and joins what each run finds.</summary>
    public static Hit[][] Search(Matrix matrix, VectorBatch rows, int start, int count, Work work, Func<ProjectedQueries, Hit[][]> search)
    {
        var hits = new Hit[count][];
        for (int done = 0, run = MaxProjections / Math.Max(matrix.ProjectionCount, 1024); done < count; done += run)
        {
            search(new ProjectedQueries(matrix, rows, start + done, Math.Min(run, count - done), work)).CopyTo(hits, done);
        }

        return hits;
    }

    /// <summary>Null for a blank row.</summary>
    public Query? At(int i, Estimator estimator, double floor = double.NegativeInfinity)
    {
        ReadOnlyMemory<float> y = _projections.AsMemory(i * _width, _width);
        return _rows.IsBlank(Start + i) ? null : new Query(estimator.ForQuery(_rows, Start + i, y.Span), y, floor);
    }
}
