using SignFull.Core.Common;
using SignFull.Core.Records.Cells;
using SignFull.Core.Records.Numbers;
using static System.FormattableString;

namespace SignFull.Core.Records.Headers;

/// <summary>How a table begins among its first rows.</summary>
/// <param name="TitleRows">Rows above the table.</param>
/// <param name="HeaderRows">
/// Rows after those that are no data: the header, and any line of dashes under it.
/// </param>
/// <param name="HeaderCells">
/// The header before empty and repeated names were replaced; null if there is none.
/// </param>
internal sealed record TableStart(ColumnSet Columns, int TitleRows, int HeaderRows, string[]? HeaderCells);

/// <summary>
/// Names the columns of a table, and tells the user of each line that is skipped and each
/// doubt.
/// </summary>
internal sealed class HeaderReader(FirstRows rows, HeaderFinder found, ReadOptions options, string path, Work work)
{
    /// <summary>What messages call a row of the source.</summary>
    public string Unit { get; init; } = "line";

    private long StartLine => rows.Line(found.Start);

    private string Start => Invariant($"{Unit} {StartLine}");

    private string ToKeep => Invariant($"to keep this reading, give -HeaderRow {StartLine}");

    /// <param name="firstRows">
    /// At least one, with their lines. Those above -HeaderRow may be left out.
    /// </param>
    public static TableStart Read(TextTable firstRows, ReadOptions options, string path, Work work)
    {
        var rows = new FirstRows(firstRows);
        return new HeaderReader(rows, new(rows, options), options, path, work) { Unit = "row" }.Read();
    }

    public static SignFullException NoSuchRow(ReadOptions options, string path) =>
        new(ErrorId.ValueOutOfRange, Fault.Argument,
            Invariant($"-HeaderRow is {options.HeaderRow}, but '{path}' ends before that. ")
            + "Give the number of the header's line, from 1.")
        {
            Target = path,
        };

    public TableStart Read()
    {
        int width = found.Start < rows.Count
            ? rows.FieldCount(found.Start)
            : throw NoSuchRow(options, path);
        if (width > InputLimits.Columns)
        {
            throw InputLimits.TooManyColumns(path);
        }

        string[] cells = [.. Enumerable.Range(0, width).Select(column => rows.Text(found.Start, column).ToString())];
        bool isUnderlined = !found.IsGiven && found.HasHeader && IsUnderline(found.Start + 1, cells);
        if (!found.IsGiven)
        {
            WarnOfTitle();
            WarnOfGuess(cells, isUnderlined);
        }

        string[]? given = options.Header?.Select(name => name.Trim()).ToArray();
        if (!found.HasHeader)
        {
            return new(given is null ? Number(width) : Name(given), found.Start, 0, null);
        }

        bool endsInDelimiter = width == rows.Width + 1 && rows.Agreeing > 1 && cells[^1].Length == 0;
        ColumnSet columns = Name(given ?? (endsInDelimiter ? cells[..^1] : [.. cells]));
        return new(columns, found.Start, isUnderlined ? 2 : 1, cells);
    }

    /// <summary>
    /// SQL tools underline each name in full. Dashes that stand for lacking values are
    /// shorter, or not in every cell.
    /// </summary>
    private bool IsUnderline(int row, string[] names)
    {
        bool Covers(int column) =>
            rows.Text(row, column) is var dashes
                && dashes.Length >= Math.Max(names[column].Length, 1) && !dashes.ContainsAnyExcept('-');
        return row < rows.Count && rows.FieldCount(row) == names.Length
            && Enumerable.Range(0, names.Length).All(Covers);
    }

    private void WarnOfTitle()
    {
        int title = Enumerable.Range(0, found.Start).FirstOrDefault(row => rows.Filled(row) > 0, -1);
        if (title >= 0)
        {
            long first = rows.Line(title), last = StartLine - 1;
            int column = Enumerable.Range(0, rows.FieldCount(title))
                .First(column => !rows.Text(title, column).IsEmpty);
            string skipped = first == last
                ? Invariant($"{Unit} {first} is")
                : Invariant($"{Unit}s {first} to {last} are");
            string text = RowFault.Quote(rows.Text(title, column));
            Warn($"The table in '{path}' starts at {Start}; {skipped} skipped as a title ({text}).",
                $"If that is wrong, give -HeaderRow {first}, or -HeaderRow 0 for no header.");
        }
    }

    private void WarnOfGuess(string[] cells, bool isUnderlined)
    {
        RowEvidence evidence = found.Evidence!;
        if (!found.HasHeader)
        {
            if (evidence.IsSeries || !Array.TrueForAll(cells, cell => NumberText.IsNumber(cell, out _)))
            {
                Warn($"'{path}' seems to have no header, so {Start} is data and its columns are H1, H2, ...",
                    $"Name them with -Header; if it is the header after all, give -HeaderRow {StartLine}.");
            }
        }
        else if (isUnderlined)
        {
            Warn($"The dashes at {Unit} {rows.Line(found.Start + 1)} of '{path}' are skipped as the header's underline.",
                $"To read them as data, give -HeaderRow {StartLine}.");
        }
        else if (cells.Length == 1 && rows.Width > 1 && options.Delimiter is null && !found.IsNamedInCall)
        {
            int next = found.Rival ?? Enumerable.Range(0, rows.Count)
                .First(row => rows.FieldCount(row) == rows.Width);
            Warn($"'{path}' is read as one column, {RowFault.Quote(cells[0])}, since {Start} has no more.",
                $"If that is a title, give the header's place, such as -HeaderRow {rows.Line(next)}; {ToKeep}.");
        }
        else if (found.Rival is { } rival)
        {
            Warn($"The header of '{path}' is taken to be {Start}, though it names few columns.",
                $"If it is a title, give -HeaderRow {rows.Line(rival)}; {ToKeep}.");
        }
        else if (evidence.IsDoubtfulHeader && !found.IsNamedInCall)
        {
            Warn($"The header of '{path}' is taken to be {Start} ({ColumnSet.List(cells, 4)}), though it looks like data.",
                $"If it is data, give -Header or -HeaderRow 0; {ToKeep}.");
        }
    }

    private void Warn(FormattableString finding, FormattableString remedy) =>
        work.Warn($"{Invariant(finding)} {Invariant(remedy)}");

    private ColumnSet Number(int firstWidth)
    {
        int width = rows.Agreeing > 1 && (firstWidth > 1 || 2 * rows.Agreeing > rows.Count)
            ? rows.Width
            : firstWidth;
        return width <= InputLimits.Columns
            ? new([.. Enumerable.Range(1, width).Select(ColumnSet.Placeholder)], ColumnOrigin.Numbered)
            : throw InputLimits.TooManyColumns(path);
    }

    /// <summary>Fills in names that are empty, and tells apart those that repeat.</summary>
    private ColumnSet Name(string[] names)
    {
        var taken = new HashSet<string>(names, StringComparer.OrdinalIgnoreCase);
        var uses = new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase);
        var renamed = new List<string>();
        for (int column = 0; column < names.Length; column++)
        {
            string name = names[column];
            int use = uses[name] = uses.GetValueOrDefault(name) + 1;
            if (name.Length == 0)
            {
                taken.Add(names[column] = ColumnSet.FreeName(ColumnSet.Placeholder(use), taken.Contains));
            }
            else if (use > 1)
            {
                taken.Add(names[column] = ColumnSet.FreeName(name, taken.Contains, use));
                renamed.Add(names[column]);
            }
        }

        if (renamed.Count > 0)
        {
            work.Warn($"'{path}' repeats column names. The later ones are called {ColumnSet.List(renamed)}.");
        }

        return new(names);
    }
}
