namespace SignFull.Core.Storage.Blocks;

/// <summary>Keeps some of the blocks that were last read, so that memory does not grow with the store.</summary>
internal sealed class BlockCache<T>(Func<int, T> load)
    where T : class
{
    public const int UsualSlots = 128;

    private (int Number, T? Block)[] _slots = new (int, T?)[UsualSlots];

    public T this[int number]
    {
        get
        {
            ref (int Number, T? Block) slot = ref _slots[number % _slots.Length];
            if (slot.Block is null || slot.Number != number)
            {
                slot = (number, load(number));
            }

            return slot.Block;
        }
    }

    /// <summary>Forgets every block, and makes room for so many.</summary>
    public void Reset(int slots = UsualSlots) => _slots = new (int, T?)[Math.Max(slots, 1)];
}
