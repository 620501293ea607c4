using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace SignFull.Core.Partitioning.Files;

/// <summary>A stretch of a part file and its XXH3.</summary>
internal readonly record struct Block(long Offset, long Length, ulong Hash)
{
    public const int Size = 24;
}

/// <summary>What it took to make a part.</summary>
/// <param name="PeakMemory">The most that the process had held by then, in bytes.</param>
internal readonly record struct PartCost(double Seconds, double ProcessorSeconds, long PeakMemory);

/// <summary>Which output of which search a file is.</summary>
/// <param name="Stamp">The hash of the settings file.</param>
internal readonly record struct PartLabel(ulong Stamp, Stage Stage, int Part);

/// <summary>
/// The end of a part file. A file holds one section for each of its readers, so that n writers and m readers need n files
/// and not n x m. In order, little-endian: the sections' blocks, interleaved; each section's list of blocks, as a block;
/// a directory of those lists; this trailer. A reader checks just the blocks that it reads.
/// </summary>
internal readonly record struct PartTrailer(PartLabel Label, PartCost Cost, long Directory, long SectionCount, ulong Hash, uint Format, uint Magic)
{
    public const int Size = 72;
    public const uint CurrentFormat = 1;

    /// <summary>"SFpt". With the format before it, it ends the files of every format.</summary>
    public const uint Signature = 0x74704653;

    public ulong ComputeHash() => XxHash3.HashToUInt64(MemoryMarshal.AsBytes([this with { Hash = 0 }]));
}
