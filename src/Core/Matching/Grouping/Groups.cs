using SignFull.Core.Records.Cells;

namespace SignFull.Core.Matching.Grouping;

/// <summary>A keeper that is not among the rows, with whatever columns are known of it.</summary>
internal sealed record OutsideKeeper(string Id, IReadOnlyList<string> Columns, IReadOnlyList<string?> Values);

/// <summary>Each row's keeper. At first every row is its own.</summary>
internal sealed class Groups
{
    /// <summary>The columns that say, in any output, where a row stands.</summary>
    public static readonly string[] Columns = ["RowId", "KeeperId", "IsDuplicate", "Similarity", "StandardError"];

    /// <summary>What matching by fields adds to them. Here it is the output that gives way to an input column.</summary>
    public const string ProbabilityColumn = "MatchProbability";

    public Groups(int rowCount, bool hasProbabilities = false)
    {
        Probability = hasProbabilities ? [.. Enumerable.Repeat(1.0, rowCount)] : null;
        Keeper = [.. Enumerable.Range(0, rowCount)];
        Similarity = new double[rowCount];
        StandardError = new double[rowCount];
        Array.Fill(Similarity, 1);
    }

    /// <summary>The keeper's row, or the complement (~) of its place in <see cref="Outside"/>.</summary>
    public int[] Keeper { get; }

    /// <summary>Against the row's own keeper.</summary>
    public double[] Similarity { get; }

    /// <summary>0 where the similarity is exact.</summary>
    public double[] StandardError { get; }

    /// <summary>That the row and its keeper are the same; null where rows were matched by cosine.</summary>
    public double[]? Probability { get; }

    public List<OutsideKeeper> Outside { get; } = [];

    /// <summary>What one of a row's columns is called in output that has <see cref="Columns"/> too.</summary>
    public static string OutputName(string column, IEnumerable<string> columns) =>
        Columns.Contains(column, StringComparer.OrdinalIgnoreCase) ? ColumnSet.Displaced(column, columns) : column;

    /// <summary>The name of the probability in output that has these columns too.</summary>
    public static string ProbabilityName(IEnumerable<string> columns) =>
        ColumnSet.FreeName(ProbabilityColumn, name => columns.Contains(name, StringComparer.OrdinalIgnoreCase));

    public bool IsDuplicate(int row) => Keeper[row] != row;

    /// <summary>Rising.</summary>
    public int[] Duplicates()
    {
        var rows = new List<int>();
        for (int row = 0; row < Keeper.Length; row++)
        {
            if (IsDuplicate(row))
            {
                rows.Add(row);
            }
        }

        return [.. rows];
    }

    /// <summary>The duplicates, group by group: outside keepers' first, then by the keeper's row, and within a group by row.</summary>
    public int[] DuplicatesByKeeper()
    {
        int[] rows = Duplicates();
        long[] keys = Array.ConvertAll(rows, row => ((long)(Keeper[row] < 0 ? ~Keeper[row] - Outside.Count : Keeper[row]) << 32) | (uint)row);
        Array.Sort(keys, rows);
        return rows;
    }
}
