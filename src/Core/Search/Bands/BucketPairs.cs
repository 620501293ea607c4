using System.Runtime.CompilerServices;
using SignFull.Core.Common;

namespace SignFull.Core.Search.Bands;

/// <summary>Proposes the close pairs among rows that share a band key. One instance serves one thread.</summary>
internal sealed class BucketPairs(SignCode[] codes, int mostDistance, CandidateLists candidates, Work work)
{
    // A row stops looking once it has this many partners in a bucket, so a bucket of near-equal rows costs
    // in step with its size. Each band shuffles differently, so over the bands a row still meets many.
    private const int Enough = 2;

    // Buckets this small are compared in full, whatever they hold.
    private const int Small = 8;

    private SignCode[] _near = new SignCode[Small];
    private ulong[] _order = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Propose(Span<int> rows, int band)
    {
        bool small = rows.Length <= Small;
        if (!small)
        {
            Shuffle(rows, band);
        }

        Span<SignCode> near = _near.AsSpan(0, rows.Length);
        for (int i = 0; i < near.Length; i++)
        {
            near[i] = codes[rows[i]];
        }

        bool cutShort = false;
        for (int i = 0; i < near.Length - 1; i++)
        {
            work.Token.ThrowIfCancellationRequested();
            int j = i + 1;
            for (int wanted = small ? Small : Enough; j < near.Length && wanted > 0; j++)
            {
                int distance = SignCode.Distance(near[i], near[j]);
                if (distance <= mostDistance)
                {
                    candidates.AddPair(rows[i], rows[j], distance);
                    wanted--;
                }
            }

            cutShort |= j < near.Length;
        }

        if (cutShort)
        {
            foreach (int row in rows)
            {
                candidates.Crowded[row] = true;
            }
        }
    }

    private void Shuffle(Span<int> rows, int band)
    {
        if (_order.Length < rows.Length)
        {
            (_order, _near) = (new ulong[2 * rows.Length], new SignCode[2 * rows.Length]);
        }

        // By content, so that the order does not depend on how the rows are numbered.
        Span<ulong> order = _order.AsSpan(0, rows.Length);
        for (int i = 0; i < rows.Length; i++)
        {
            ref SignCode code = ref codes[rows[i]];
            ulong content = 0;
            foreach (ulong word in code)
            {
                content = (content * 0x9E3779B97F4A7C15) + word;
            }

            order[i] = (Mix.At(content, (ulong)band) << 32) | (uint)rows[i];
        }

        order.Sort();
        for (int i = 0; i < rows.Length; i++)
        {
            rows[i] = (int)order[i];
        }
    }
}
