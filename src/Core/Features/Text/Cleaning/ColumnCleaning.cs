using SignFull.Core.Common;

namespace SignFull.Core.Features.Text.Cleaning;

/// <summary>What is taken out of one column's values before they are compared. It holds hashes, and no text.</summary>
internal sealed record ColumnCleaning
{
    public static ColumnCleaning None { get; } = new();

    public bool IsIgnored { get; init; }

    /// <summary>Whether known fillers and mail footers go.</summary>
    public bool DropsKnown { get; init; }

    public bool DropsStamps { get; init; }

    /// <summary>The <see cref="Fillers.Key"/> of more values that count as blank.</summary>
    public IReadOnlySet<ulong> Blanks { get; init; } = new HashSet<ulong>();

    public IReadOnlySet<ulong> StockSentences { get; init; } = new HashSet<ulong>();

    public static ColumnCleaning Read(BinaryReader reader) => new()
    {
        IsIgnored = reader.ReadBoolean(),
        DropsKnown = reader.ReadBoolean(),
        DropsStamps = reader.ReadBoolean(),
        Blanks = ReadKeys(reader),
        StockSentences = ReadKeys(reader),
    };

    public void Write(BinaryWriter writer)
    {
        writer.Write(IsIgnored);
        writer.Write(DropsKnown);
        writer.Write(DropsStamps);
        WriteKeys(writer, Blanks);
        WriteKeys(writer, StockSentences);
    }

    public bool IsBlank(ReadOnlySpan<char> cell) =>
        cell.IsWhiteSpace() || (DropsKnown && Fillers.IsKnown(cell))
            || (Blanks.Count > 0 && Blanks.Contains(Fillers.Key(cell)));

    /// <summary>What is left of a cell, with its numbers as they were written.</summary>
    public ReadOnlySpan<char> Apply(ReadOnlySpan<char> cell)
    {
        if (IsIgnored || IsBlank(cell))
        {
            return [];
        }

        cell = DropsStamps ? Stamps.Remove(cell) : cell;
        return DropsKnown ? Boilerplate.Remove(cell, StockSentences) : cell;
    }

    private static HashSet<ulong> ReadKeys(BinaryReader reader) =>
        [.. Enumerable.Range(0, reader.ReadCount(sizeof(ulong))).Select(_ => reader.ReadUInt64())];

    private static void WriteKeys(BinaryWriter writer, IReadOnlySet<ulong> keys)
    {
        writer.Write7BitEncodedInt(keys.Count);
        foreach (ulong key in keys.Order())
        {
            writer.Write(key);
        }
    }
}
