using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Projections.Levels;
using SignFull.Core.Projections.Training;
using SignFull.Core.Records;

namespace SignFull.Core.Projections;

/// <summary>Makes a matrix of any kind, fitted on the rows that it is given, if any. Its memory is bounded.</summary>
internal sealed class MatrixBuilder(MatrixKind kind, long seed, FitOptions options, Work work)
{
    private readonly FeatureFitter _fitter = new(options, work);
    private readonly TrainingSample? _sample = kind == MatrixKind.Trained ? new() : null;

    /// <summary>The length of dense rows, or one past the highest feature of sparse ones.</summary>
    private long _span;

    /// <summary>
    /// For a trained matrix, the bytes to code a row in. Training then chooses the number of projections.
    /// </summary>
    public LevelBudget? Budget { get; init; }

    public bool HasRows { get; private set; }

    public void Add(RowBatch rows)
    {
        HasRows |= rows.Count > 0;
        _fitter.Add(rows);
        _span = Math.Max(_span, rows.Layout.Dimension);
        for (int row = 0; rows.IsSparse && row < rows.Count; row++)
        {
            _span = rows.Indices(row) is [.., uint last] ? Math.Max(_span, last + 1L) : _span;
        }

        _sample?.Add(rows);
    }

    public MatrixBuilder AddAll(IReadOnlyList<RowBatch> batches)
    {
        for (int i = 0; i < batches.Count; i++)
        {
            work.Progress("Fitting", i, batches.Count);
            Add(batches[i]);
        }

        return this;
    }

    /// <param name="dimension">For a matrix without rows; 0 leaves it open.</param>
    public Matrix Finish(int projectionCount, int dimension)
    {
        string? needsRows = kind == MatrixKind.Trained ? "-Kind Trained" : options.Standardize ? "-Standardize" : options.Weights is not null ? "-Weight" : null;
        if (!HasRows && needsRows is not null)
        {
            throw new SignFullException(ErrorId.MissingParameter, Fault.Argument, $"{needsRows} needs rows to fit on, and there are none. Pipe them in, or name a file with -Path.");
        }

        FeatureMap features = HasRows ? _fitter.Finish() : FeatureMap.Unfitted(dimension);
        return kind switch
        {
            MatrixKind.Orthogonal => Orthogonal(projectionCount, features, HasRows ? _span : dimension),
            MatrixKind.Trained => Matrix.Trained(seed, features, Train(projectionCount, features)),
            _ => Matrix.Gaussian(projectionCount, seed, features),
        };
    }

    private TrainedModel Train(int projectionCount, FeatureMap features)
    {
        bool narrows = _span > TrainedModel.MaxDimension;
        int dimension = narrows ? Narrowing.Width : (int)_span;
        float[] sample = _sample!.Finish(features, dimension, narrows, work);
        TrainedModel model = Budget is null
            ? Trainer.Train(sample, dimension, projectionCount, seed, work)
            : Trainer.Train(sample, dimension, Budget, seed, work);
        if (!narrows)
        {
            return model;
        }

        // Training saw only narrowed rows, so the error that it measured lacks that of narrowing them.
        float variance = (model.ErrorScale * model.ErrorScale) + (Narrowing.ErrorScale * Narrowing.ErrorScale);
        return model with { IsNarrowing = true, ErrorScale = MathF.Sqrt(variance) };
    }

    private Matrix Orthogonal(int projectionCount, FeatureMap features, long dimension)
    {
        if (features.Layout is null)
        {
            throw new SignFullException(ErrorId.MissingParameter, Fault.Argument, "-Kind Orthogonal needs the length of the rows. Give -Dimension, or rows to fit on.");
        }

        var matrix = Matrix.Orthogonal(projectionCount, seed, features, dimension);
        if (matrix.RotatedDimension == 0)
        {
            work.Warn("These rows have so many features that random directions are as good as orthogonal already. The matrix will be no more accurate than -Kind Gaussian.");
        }

        return matrix;
    }
}
