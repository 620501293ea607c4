using SignFull.Core.Common;
using SignFull.Core.Partitioning.Files;

namespace SignFull.Core.Partitioning;

/// <summary>One part of one stage, as its code sees it.</summary>
internal sealed record StagePart(WorkFolder Folder, int Index, PartWriter Output, Work Work)
{
    /// <summary>Every part's first section holds its <see cref="Notice"/>s; a stage numbers its own from here.</summary>
    public const int FirstSection = 1;
}
