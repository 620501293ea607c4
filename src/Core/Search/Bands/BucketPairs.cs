using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using SignFull.Core.Common;

namespace SignFull.Core.Search.Bands;

/// <summary>Proposes the close pairs among rows that share a band key. One instance serves one thread.</summary>
internal sealed class BucketPairs(SignCode[] codes, int maxDistance, CandidateLists candidates, Work work)
{
    // Once a bucket has given this many pairs for each of its rows, each further row stops at this many, so
    // near-equal rows cost in step with their number. Each band shuffles differently, so a row still meets many.
    private const int Enough = 2;

    // Buckets this small are compared in full, whatever they hold.
    private const int Small = 8;

    private SignCode[] _near = new SignCode[Small];
    private ulong[] _order = [];

    /// <inheritdoc cref="Buckets.Visitor"/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Propose(Span<int> members, Span<int> ends, int band)
    {
        // A close pair has a bucket to itself in most bands, and only the first time is news.
        int kept = 0, keptRows = 0;
        for (int bucket = 0, start = 0, end; bucket < ends.Length; bucket++, start = end)
        {
            end = ends[bucket];
            if (end - start > 2 || !candidates.HasJustPaired(members[start], members[start + 1]))
            {
                for (int at = start; at < end; at++)
                {
                    members[keptRows++] = members[at];
                }

                ends[kept++] = keptRows;
            }
        }

        Prefetch(members[..keptRows]);
        for (int bucket = 0, start = 0; bucket < kept; start = ends[bucket++])
        {
            Propose(members[start..ends[bucket]], band);
        }
    }

    /// <summary>Starts to fetch the rows' codes, which are scattered over far more memory than the cache holds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void Prefetch(Span<int> rows)
    {
        if (!Sse.IsSupported)
        {
            return;
        }

        fixed (SignCode* first = codes)
        {
            foreach (int row in rows)
            {
                Sse.Prefetch1(first + row);
                Sse.Prefetch1((byte*)(first + row + 1) - 1);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Propose(Span<int> rows, int band)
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

        int allowance = (small ? Small : Enough) * rows.Length, firstCut = rows.Length;
        for (int i = 0; i < near.Length - 1; i++)
        {
            work.Token.ThrowIfCancellationRequested();
            int j = i + 1;
            for (int found = 0; j < near.Length && (allowance > 0 || found < Enough); j++)
            {
                int distance = SignCode.Distance(near[i], near[j]);
                if (distance <= maxDistance)
                {
                    candidates.AddPair(rows[i], rows[j], distance);
                    (found, allowance) = (found + 1, allowance - 1);
                }
            }

            firstCut = j < near.Length ? Math.Min(firstCut, i) : firstCut;
        }

        foreach (int row in rows[firstCut..])
        {
            candidates.Crowded[row] = true;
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
