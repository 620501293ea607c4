using System.Runtime.CompilerServices;
using SignFull.Core.Estimators;
using SignFull.Core.Estimators.Scorers;
using SignFull.Core.Search.Kernels;

namespace SignFull.Core.Search;

/// <summary>One query on its way through the blocks: its hits so far, and the bounds that follow from them.</summary>
internal sealed class QueryScan
{
    /// <summary>The tables are made finer once the bound has fallen to this share of their range.</summary>
    private const double RefillShare = 0.85;

    /// <summary>As a share of the total weight, more than rounding can move a sum.</summary>
    public const double Slack = 1e-5;

    private readonly QueryScorer _scorer;
    private readonly SignWeights? _signs;
    private MismatchTables? _tables;

    /// <summary>The greatest M that can reach the floor.</summary>
    private double _maxMismatch = double.PositiveInfinity;

    public QueryScan(Query query, SearchOptions options, bool mayDropEarly)
    {
        (_scorer, _signs, Trained) = (query.Scorer, query.Scorer.Signs, query.Scorer as TrainedScorer);
        Hits = new HitList(options.Top ?? int.MaxValue, Math.Max(options.Floor, query.Floor));
        StrongSigns = mayDropEarly && !query.Projection.IsEmpty ? new StrongSigns(query.Projection.Span, options.Recall!.Value) : null;
        TotalWeight = SumOfMagnitudes(Weights);
        Tighten();
    }

    public HitList Hits { get; }

    public StrongSigns? StrongSigns { get; }

    /// <summary>Set where the bound on M differs from row to row, so that there is no one <see cref="Limit"/>.</summary>
    public TrainedScorer? Trained { get; }

    /// <summary>The sum of |y|, with which T = TotalWeight − 2 M.</summary>
    public double TotalWeight { get; }

    /// <summary>Whether table sums can rule rows out, now or once the top is full.</summary>
    public bool HasTables => TotalWeight > 0;

    /// <summary>The greatest table sum of a row that can still be a hit.</summary>
    public ushort Limit { get; private set; }

    private ReadOnlySpan<float> Weights => _signs is not null ? _signs.Weights : Trained is not null ? Trained.Weights : [];

    /// <summary>Tables as fine as the present bound allows. Call it between blocks: it changes <see cref="Limit"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public MismatchTables Tables(TableLayout layout)
    {
        // Unrelated rows differ in half the weight, and a bound beyond that rules out few rows at any scale.
        double range = Math.Clamp(_maxMismatch, TotalWeight / 256, TotalWeight / 2);
        if (_tables is null || range < RefillShare * _tables.Range)
        {
            _tables ??= new MismatchTables(layout);
            _tables.Fill(Weights, range);
            Limit = _tables.Limit(_maxMismatch);
        }

        return _tables;
    }

    /// <summary>Scores a row at full precision.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Score(int index, ReadOnlySpan<byte> code)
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
