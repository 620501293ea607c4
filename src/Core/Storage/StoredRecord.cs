namespace SignFull.Core.Storage;

/// <summary>What a search needs to know of a record. The numbers are saved in stores.</summary>
internal enum Standing : byte
{
    /// <summary>Blank or removed: it matches nothing.</summary>
    Blank = 0,
    Keeper = 1,
    Duplicate = 2,
}

/// <summary>All that a store knows of a row besides its sketch.</summary>
/// <param name="Run">Counts the writes to the store; says which gave the row its present content.</param>
/// <param name="GroupKey">The hash of its -GroupBy values.</param>
/// <param name="Kept">In the order of <see cref="StoreSettings.KeptColumns"/>; null where the row had no such column.</param>
internal sealed record StoredRecord(string Id, int Run, bool IsBlank, ulong GroupKey, string?[] Kept)
{
    /// <summary>What is left in a removed record's place, so that later records keep their indices.</summary>
    public static readonly StoredRecord Removed = new("", 0, IsBlank: true, 0, []);

    /// <summary>What the judge has asked the store to keep of the row's columns.</summary>
    public byte[] Columns { get; init; } = [];

    /// <summary>A hash of each of its -MatchOn values, by which the index finds it.</summary>
    public uint[] Keys { get; init; } = [];

    /// <summary>Null for a keeper.</summary>
    public Link? Link { get; init; }

    public bool IsRemoved => Id.Length == 0;

    public Standing Standing => IsBlank ? Standing.Blank : Link is null ? Standing.Keeper : Standing.Duplicate;
}
