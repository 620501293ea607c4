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
    private readonly TrainedModel? _model;

    /// <summary>
    /// For a trained matrix, each row's dot products with its centroids, which are several times cheaper in bulk.
    /// </summary>
    private readonly float[] _dots;

    private ProjectedQueries(Matrix matrix, VectorBatch rows, int start, int count, Work work)
    {
        (_rows, Start, Count, _width) = (rows, start, count, matrix.ProjectionCount);
        _projections = LargeArray.Allocate<float>(count * _width);
        _model = matrix.Model;
        _dots = LargeArray.Allocate<float>(count * Centroids);
        work.For((count + RowsATask - 1) / RowsATask, task =>
        {
            int first = task * RowsATask, length = Math.Min(RowsATask, count - first);
            matrix.Project(rows, start + first, length, _projections.AsSpan(first * _width, length * _width));
            _model?.CentroidDots(rows, start + first, length, _dots.AsSpan(first * Centroids, length * Centroids));
        });
    }

    public int Start { get; }

    public int Count { get; }

    private int Centroids => _model?.Centroids.Count ?? 0;

    /// <summary>Projects rows a run at a time, so that memory does not grow with their number, and joins what each run finds.</summary>
    public static Hit[][] Search(Matrix matrix, VectorBatch rows, int start, int count, Work work, Func<ProjectedQueries, Hit[][]> search)
    {
        var hits = new Hit[count][];
        for (int done = 0, run = MaxProjections / Math.Max(matrix.ProjectionCount,
            matrix.Model is null ? 1024 : 256); done < count; done += run)
        {
            search(new ProjectedQueries(matrix, rows, start + done, Math.Min(run, count - done), work)).CopyTo(hits, done);
        }

        return hits;
    }

    /// <summary>Null for a blank row.</summary>
    public Query? At(int i, Estimator estimator, double floor = double.NegativeInfinity)
    {
        if (_rows.IsBlank(Start + i))
        {
            return null;
        }

        ReadOnlyMemory<float> y = _projections.AsMemory(i * _width, _width);
        QueryScorer scorer = _model is null
            ? estimator.ForQuery(_rows, Start + i, y.Span)
            : TrainedEstimator.ForQuery(_model, y, _dots.AsMemory(i * Centroids, Centroids));
        return new Query(scorer, y, floor);
    }
}
