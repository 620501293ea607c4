using static System.FormattableString;

namespace SignFull.Core.Storage.Parts;

/// <summary>The numbers are saved in stores.</summary>
internal enum PartKind
{
    Manifest = 0,
    Totals = 1,
    Settings = 2,
    Matrix = 3,
    Model = 4,
    Decisions = 5,
    Index = 6,
    Sketches = 7,
    Records = 8,
}

/// <summary>Names one part of a store.</summary>
internal readonly record struct PartKey(PartKind Kind, int Number = 0)
{
    public long Value => ((long)Kind << 32) | (uint)Number;

    /// <summary>Whether the part holds anything of a row that must be gone once the row is.</summary>
    public bool IsErasable => Kind is PartKind.Decisions or PartKind.Sketches or PartKind.Records;

    public static PartKey Of(long value) => new((PartKind)(value >> 32), (int)value);

    public override string ToString() => Invariant($"{Kind} {Number}");
}
