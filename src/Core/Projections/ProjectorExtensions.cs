using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Projections.Kernels;

namespace SignFull.Core.Projections;

/// <summary>What all projectors share.</summary>
internal static class ProjectorExtensions
{
    /// <summary>The multiply-adds in one thread's turn: a few hundredths of a second, so that a stop is prompt.</summary>
    private const long TurnWork = 1 << 30;

    /// <summary>Projects every row on all threads, to <paramref name="width"/> numbers each.</summary>
    public static float[] ProjectAll(this IProjector projector, VectorBatch rows, int width, Work work)
    {
        float[] y = GC.AllocateUninitializedArray<float>(checked(rows.Count * width));
        long rowWork = (long)width * (1 + (rows.Buffer.Length / Math.Max(1, rows.Count)));
        int turn = (int)Math.Clamp(TurnWork / rowWork, 1, ProjectionKernel.BlockRows);
        work.For((rows.Count + turn - 1) / turn, item =>
        {
            int start = item * turn, count = Math.Min(turn, rows.Count - start);
            projector.Project(rows, start, count, y.AsSpan(start * width, count * width));
        });
        return y;
    }
}
