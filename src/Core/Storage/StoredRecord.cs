namespace SignFull.Core.Storage;

/// <summary>All that a store knows of a row besides its sketch.</summary>
/// <param name="Run">Counts the writes to the store; says which gave the row its present content.</param>
/// <param name="GroupKey">The hash of its -GroupBy values.</param>
/// <param name="Kept">In the order of <see cref="StoreSettings.KeptColumns"/>; null where the row had no such column.</param>
internal sealed record StoredRecord(string Id, int Run, bool IsBlank, ulong GroupKey, string?[] Kept)
{
    /// <summary>Null for a keeper.</summary>
    public Link? Link { get; init; }
}
