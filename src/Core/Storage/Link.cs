using SignFull.Core.Matching;
using SignFull.Core.Storage.Blocks;

namespace SignFull.Core.Storage;

/// <summary>What makes a record a duplicate. It is saved so that a batch that comes again gets the same answer.</summary>
/// <param name="Keeper">The keeper's index.</param>
internal sealed record Link(int Keeper, Judgement Judgement)
{
    public Judgement Judgement { get; } = PackedRecord.Rounded(Judgement);
}
