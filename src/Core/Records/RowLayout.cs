namespace SignFull.Core.Records;

internal enum RowKind
{
    Text,
    Vector,
}

/// <summary>What is compared in a row.</summary>
internal sealed class RowLayout(RowKind Kind, IReadOnlyList<string>? Columns, int Dimension)
{
    public RowKind Kind { get; } = Kind;

    /// <summary>
    /// The names in compared order; null for vectors whose entries have none (arrays, LIBSVM, no header).
    /// Text that is read always has names, if only Value or H1, H2, ...
    /// </summary>
    public IReadOnlyList<string>? Columns { get; } = Columns;

    /// <summary>Zero for text, and for sparse rows of open dimension.</summary>
    public int Dimension { get; } = Dimension;
}
