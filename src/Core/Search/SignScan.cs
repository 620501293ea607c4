using System.Runtime.CompilerServices;
using SignFull.Core.Estimators;
using SignFull.Core.Estimators.Scorers;
using SignFull.Core.Search.Kernels;

namespace SignFull.Core.Search;

/// <summary>A query against sign codes. Its tables bound M, the sum of its |y| over the signs that differ.</summary>
internal sealed class SignScan : QueryScan
{
    /// <summary>The tables are made finer once the bound has fallen to this share of their range.</summary>
    private const double RefillShare = 0.85;

    private readonly QueryScorer _scorer;
    private readonly SignWeights? _signs;
    private CostTables? _tables;

    /// <summary>The greatest M that can reach the floor.</summary>
    private double _maxMismatch = double.PositiveInfinity;

    public SignScan(Query query, SearchOptions options, bool mayDropEarly)
        : base(query, options)
    {
        (_scorer, _signs, Trained) = (query.Scorer, query.Scorer.Signs, query.Scorer as TrainedScorer);
        StrongSigns = mayDropEarly && !query.Projection.IsEmpty
            ? new StrongSigns(query.Projection.Span, options.Recall!.Value)
            : null;
        TotalWeight = SumOfMagnitudes(Weights);
        Tighten();
    }

    /// <summary>
    /// Set where the bound on M differs from row to row, so that there is no one <see cref="QueryScan.Limit"/>.
    /// </summary>
    public TrainedScorer? Trained { get; }

    /// <summary>The sum of |y|, with which T = TotalWeight − 2 M.</summary>
    public double TotalWeight { get; }

    public override bool HasTables => TotalWeight > 0;

    private ReadOnlySpan<float> Weights =>
        _signs is not null ? _signs.Weights : Trained is not null ? Trained.Weights : [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override CostTables Tables(TableLayout layout)
    {
        // Unrelated rows differ in half the weight, and a bound beyond that rules out few rows at any scale.
        double range = Math.Clamp(_maxMismatch, TotalWeight / 256, TotalWeight / 2);
        if (_tables is null || range < RefillShare * _tables.Range)
        {
            _tables ??= new CostTables(layout);
            _tables.Fill(Weights, range);
            Limit = _tables.Limit(_maxMismatch);
        }

        return _tables;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Score(int index, ReadOnlySpan<byte> code)
    {
        if (Hits.Offer(new Hit(index, _scorer.Estimate(code, Hits.Floor))))
        {
            Tighten();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double SumOfMagnitudes(ReadOnlySpan<float> weights)
    {
        double sum = 0;
        foreach (float weight in weights)
        {
            sum += Math.Abs(weight);
        }

        return sum;
    }

    private void Tighten()
    {
        if (_signs is not null && Hits.Floor > double.NegativeInfinity)
        {
            _maxMismatch = ((TotalWeight - _signs.LeastSum(Hits.Floor)) / 2) + (Slack * TotalWeight);
            Limit = _tables?.Limit(_maxMismatch) ?? 0;
        }
    }
}
