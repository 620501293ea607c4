using System.Runtime.InteropServices;

namespace SignFull.Core.Partitioning.Routes;

/// <summary>Why two rows are worth comparing. The numbers are saved.</summary>
internal enum LinkKind : byte
{
    /// <summary>The partner stands for all rows with this content.</summary>
    Repeat = 0,

    /// <summary>The partner is the first of a crowd that this row is in.</summary>
    Leader = 1,

    /// <summary>Their signs are close.</summary>
    Close = 2,

    /// <summary>
    /// One machine's search or a shared key chose them, so they are judged however many others
    /// there are.
    /// </summary>
    Chosen = 3,
}

/// <summary>A proposed pair. The partner is the earlier row, or by cosine under -Keep Last the later.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct Candidate(long Row, long Partner, short Distance, LinkKind Kind);
