using System.Runtime.CompilerServices;
using SignFull.Core.Common;

namespace SignFull.Core.Records.Cells;

/// <summary>Collects the cells of a <see cref="TextTable"/>.</summary>
internal sealed class TextTableBuilder : IDisposable
{
    private readonly PooledList<char> _text = new();
    private readonly PooledList<int> _bounds = new();
    private readonly PooledList<int> _firstCells = new();

    public TextTableBuilder()
    {
        _bounds.Add(0);
        _firstCells.Add(0);
    }

    public int Count => _firstCells.Count - 1;

    public int CellCount => _bounds.Count - 1;

    public Span<char> Text => _text.Span;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddCell(ReadOnlySpan<char> cell)
    {
        _text.Add(cell);
        _bounds.Add(_text.Count);
    }

    public void EndRow() => _firstCells.Add(_bounds.Count - 1);

    public TextTable Build(ColumnSet columns, long[]? lines, IReadOnlyList<RowFault> faults) =>
        new(columns, Slab<char>.Copy(_text.Span), Slab<int>.Copy(_bounds.Span), _firstCells.ToArray())
        {
            Lines = lines,
            Faults = faults,
        };

    public void Dispose()
    {
        _text.Dispose();
        _bounds.Dispose();
        _firstCells.Dispose();
    }
}
