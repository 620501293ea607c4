using System.Buffers;
using SignFull.Core.Records.Cells;

namespace SignFull.Core.Records.Files;

/// <summary>Files with a row to a line and no header: plain text, and LIBSVM.</summary>
internal static class LineFile
{
    public const int LabelColumn = 0;
    public const int FeatureColumn = 1;

    private static readonly SearchValues<char> InLabels = SearchValues.Create("0123456789+-.,eE");
    private static readonly SearchValues<char> InPairs = SearchValues.Create("0123456789+-.eE: \t");

    /// <summary>Every line is a row, a blank one too, as it is from Get-Content.</summary>
    public static IEnumerable<Func<CellTable>> Plain(TextWindow window) => Tables(window, new([ColumnSet.BareName], ColumnOrigin.Bare));

    public static IEnumerable<Func<CellTable>> Libsvm(TextWindow window) => Tables(window, new(["Label", "Features"], ColumnOrigin.Libsvm));

    /// <summary>Whether most of the first lines are a numeric label followed by index:value pairs.</summary>
    public static bool IsLibsvm(TextWindow window)
    {
        int fitting = 0, other = 0;
        for (int start = 0, lines = 0; lines < 20 && start < CellTable.FullSize && window.FindLine(start, out ReadOnlySpan<char> line, out start); lines++)
        {
            Split(line, out ReadOnlySpan<char> label, out ReadOnlySpan<char> features);
            bool isLabel = !label.ContainsAnyExcept(InLabels);
            if (isLabel && (features.StartsWith("qid:") || (!label.IsEmpty && features.Contains(':') && !features.ContainsAnyExcept(InPairs) && HasOnlyPairs(features))))
            {
                fitting++;
            }
            else if (!isLabel || !features.IsEmpty)
            {
                other++;
            }
        }

        return fitting > 0 && fitting >= other;
    }

    private static bool HasOnlyPairs(ReadOnlySpan<char> features)
    {
        foreach (Range range in features.SplitAny(" \t"))
        {
            if (!features[range].IsEmpty && features[range].Count(':') != 1)
            {
                return false;
            }
        }

        return true;
    }

    private static void Split(ReadOnlySpan<char> line, out ReadOnlySpan<char> label, out ReadOnlySpan<char> features)
    {
        line = (line.IndexOf('#') is >= 0 and int comment ? line[..comment] : line).Trim();
        label = line.IndexOfAny(' ', '\t') is >= 0 and int space ? line[..space] : line;
        label = label.Contains(':') ? [] : label;
        features = line[label.Length..].TrimStart();
    }

    private static IEnumerable<Func<CellTable>> Tables(TextWindow window, ColumnSet columns)
    {
        while (Take(window, columns) is { Count: > 0 } table)
        {
            yield return () => table;
        }
    }

    private static TextTable Take(TextWindow window, ColumnSet columns)
    {
        using var table = new TextTableBuilder();
        var lines = new List<long>();
        while (table.Count < CellTable.FullCount && table.Text.Length < CellTable.FullSize && window.FindLine(0, out ReadOnlySpan<char> line, out int next))
        {
            long number = window.Line;
            window.Advance(next, 1);
            if (columns.Origin == ColumnOrigin.Libsvm)
            {
                Split(line, out ReadOnlySpan<char> label, out line);
                if (label.IsEmpty && line.IsEmpty)
                {
                    continue;
                }

                table.AddCell(label);
            }

            table.AddCell(line);
            table.EndRow();
            lines.Add(number);
        }

        return table.Build(columns, [.. lines], []);
    }
}
