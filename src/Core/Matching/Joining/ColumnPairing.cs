using SignFull.Core.Common;
using SignFull.Core.Features.Text.Cleaning;
using SignFull.Core.Records;
using SignFull.Core.Records.Cells;

namespace SignFull.Core.Matching.Joining;

/// <summary>
/// Some columns of the first input that are compared as one with some of the reference, as First and Last with Name.
/// </summary>
internal sealed record ColumnPair(string[] First, string[] Reference)
{
    public string Name => string.Join(" + ", First);

    /// <summary>Whether the rows may lack these columns, since they are not compared.</summary>
    public bool IsOptional { get; init; }
}

/// <summary>Lines the columns of one or two inputs up with those that are compared.</summary>
internal sealed class ColumnPairing(IReadOnlyList<ColumnPair> pairs)
{
    private readonly RowLayout _layout = new(RowKind.Text, [.. pairs.Select(pair => pair.Name)], 0);

    public IReadOnlyList<ColumnPair> Pairs => pairs;

    /// <summary>The columns of either input that are in no pair, each with the reason.</summary>
    public IReadOnlyList<(string Name, string Reason)> LeftOut { get; init; } = [];

    /// <summary>The pairs that look like keys, and that do agree on rows that are alike.</summary>
    public IReadOnlyList<string> SharedKeys { get; init; } = [];

    public static ColumnPairing Of(MatchModel model) => new(
    [
        .. from column in model.Columns
           let pair = column.Sources ?? new([column.Name], [column.Name])
           select pair with { IsOptional = !column.IsCompared || column.Fill == 0 },
    ]);

    /// <summary>A view of the batch that holds no text of its own.</summary>
    public RowBatch Apply(RowBatch batch, bool isReference)
    {
        int[] SourcesOf(ColumnPair pair) =>
        [
            .. (isReference ? pair.Reference : pair.First)
                .Select(name => Find(batch, name, pair.IsOptional))
                .Where(column => column >= 0),
        ];
        int[][] sources = [.. pairs.Select(SourcesOf)];
        var cells = new LinedCells(batch, new ColumnSet(_layout.Columns!), sources);
        return new RowBatch(_layout, cells, [.. Enumerable.Range(0, pairs.Count)], idColumn: -1)
        {
            FirstRowNumber = batch.FirstRowNumber,
        };
    }

    // One object may lack a property that others have.
    private static int Find(RowBatch batch, string name, bool isOptional)
    {
        int column = batch.IndexOfColumn(name);
        if (column < 0 && !isOptional && !batch.InputColumns.Contains(name, StringComparer.OrdinalIgnoreCase))
        {
            string lack = batch.File is null ? "these rows lack" : $"'{batch.File}' lacks";
            throw new SignFullException(ErrorId.ColumnMismatch, Fault.Argument,
                $"The model compares the column '{name}', which {lack}; "
                + $"the columns are {ColumnSet.List(batch.SourceColumns)}. "
                + "Rename the column, or make a model for these rows with New-MatchModel.")
            { Target = name };
        }

        return column;
    }

    private sealed class LinedCells(RowBatch batch, ColumnSet columns, int[][] sources)
        : CellTable(columns, batch.Count)
    {
        public override ReadOnlySpan<char> Text(int row, int column) => sources[column] switch
        {
            _ when batch.IsUnreadable(row) => [],
            [int only] => batch.SourceText(row, only),
            var several => Joined(row, several),
        };

        public override object? Value(int row, int column) => Text(row, column).ToString();

        public override long SizeOf(int row) =>
            Enumerable.Range(0, sources.Length).Sum(column => Text(row, column).Length);

        private string Joined(int row, int[] columns) => string.Join(' ', columns
            .Select(column => batch.SourceText(row, column).Trim().ToString())
            .Where(text => text.Length > 0 && !Fillers.IsKnown(text)));
    }
}
