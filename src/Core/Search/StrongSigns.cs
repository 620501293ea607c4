using System.Numerics;
using System.Runtime.CompilerServices;
using SignFull.Core.Codings;
using SignFull.Core.Search.Kernels;

namespace SignFull.Core.Search;

/// <summary>
/// A test that drops most rows after a few signs: those where the query's |y| is largest. A row at cosine ρ differs
/// from the query at sign j with probability Φ(−ρ |y_j| / √(1 − ρ²)), independently, which is small just there. The
/// test counts differences among the strongest 32, 64, 128 and 256 signs and drops a row at the first count that is
/// improbable for a match. The stages share the allowed loss equally.
/// </summary>
internal sealed class StrongSigns
{
    /// <summary>With fewer projections than this, looking up all the signs costs no more.</summary>
    public const int MinProjections = 4 * FirstStage;

    private const int FirstStage = 32;
    private const int MaxStages = 4;
    private const int Run = 8;

    /// <summary>Cosines are rounded down to steps of this, so that a rising top seldom needs new cutoffs.</summary>
    private const double LevelStep = 0.01;

    /// <summary>Under this the test drops too little to pay for itself.</summary>
    private const double MinLevel = 0.2;

    /// <summary>Over this it gets no faster, and an estimate's own error would matter.</summary>
    private const double MaxLevel = 0.9;

    private readonly double _stageLoss;
    private readonly int[] _planes;
    private readonly byte[] _cutoffs;

    /// <summary>For each run of chosen signs, its least |y|.</summary>
    private readonly float[] _strengths;
    private double _nextLevel = MinLevel;
    private bool _pays;

    public StrongSigns(ReadOnlySpan<float> y, double recall)
    {
        int stages = Math.Min(BitOperations.Log2((uint)(y.Length / MinProjections)) + 1, MaxStages);
        _stageLoss = (1 - recall) / stages;
        _cutoffs = new byte[stages];
        _planes = new int[FirstStage << (stages - 1)];
        _strengths = new float[_planes.Length / Run];
        Choose(y);
    }

    /// <summary>Where the bit planes of rows that differ from the query start, strongest sign first.</summary>
    public ReadOnlySpan<int> Planes => _planes;

    public ReadOnlySpan<byte> Cutoffs => _cutoffs;

    /// <summary>Sets the cutoffs for rows at a cosine, which may only rise, and says whether the test is worth running.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Aim(double cosine)
    {
        if (cosine >= _nextLevel)
        {
            SetCutoffs(Math.Min(Math.Floor(cosine / LevelStep) * LevelStep, MaxLevel));
        }

        return _pays;
    }

    /// <summary>
    /// The least c with P(X > c) ≤ loss for a binomial X. A sum of unequal chances has thinner tails than the binomial
    /// with its mean (Hoeffding, 1956), so this errs on the side of keeping rows.
    /// </summary>
    private static int Quantile(int trials, double chance, double loss)
    {
        double term = Math.Pow(1 - chance, trials), above = 1 - term;
        int cutoff = 0;
        for (; above > loss && cutoff < trials - 1; cutoff++)
        {
            term *= (trials - cutoff) / (cutoff + 1.0) * chance / (1 - chance);
            above -= term;
        }

        return cutoff;
    }

    /// <summary>A counting sort by |y| in steps of 1/32; a comparison sort would cost as much as scanning a million rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Choose(ReadOnlySpan<float> y)
    {
        const int Ranks = 128;
        static int Rank(float value) => Ranks - 1 - (int)Math.Min(Math.Abs(value) * 32, Ranks - 1);

        Span<int> next = stackalloc int[Ranks + 1];
        foreach (float value in y)
        {
            next[Rank(value) + 1]++;
        }

        for (int rank = 1; rank < Ranks; rank++)
        {
            next[rank] += next[rank - 1];
        }

        _strengths.AsSpan().Fill(float.MaxValue);
        for (int sign = 0; sign < y.Length; sign++)
        {
            int place = next[Rank(y[sign])]++;
            if (place < _planes.Length)
            {
                _planes[place] = ((2 * sign) + (y[sign] >= 0 ? 1 : 0)) * ScanKernel.PlaneBytes;
                _strengths[place / Run] = Math.Min(_strengths[place / Run], Math.Abs(y[sign]));
            }
        }
    }

    private void SetCutoffs(double level)
    {
        double slope = level / Math.Sqrt(1 - (level * level)), expected = 0;
        for (int stage = 0, run = 0; stage < _cutoffs.Length; stage++)
        {
            int signs = FirstStage << stage;
            for (; run < signs / Run; run++)
            {
                expected += Run * StandardNormal.Cdf(-slope * _strengths[run]);
            }

            _cutoffs[stage] = (byte)Quantile(signs, expected / signs, _stageLoss);
        }

        // Unrelated rows differ at half of m signs, give or take √m / 2; it pays once three times that parts them from the cutoff.
        _pays = _cutoffs[^1] < (_planes.Length / 2) - (1.5 * Math.Sqrt(_planes.Length));
        _nextLevel = level < MaxLevel ? level + LevelStep : double.PositiveInfinity;
    }
}
