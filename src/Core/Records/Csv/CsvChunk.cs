using System.Runtime.CompilerServices;
using System.Text;
using nietras.SeparatedValues;
using SignFull.Core.Common;
using SignFull.Core.Records.Cells;
using static System.FormattableString;

namespace SignFull.Core.Records.Csv;

/// <summary>Whole rows of well-formed CSV, each ending in LF, which any thread can split into cells, once.</summary>
internal sealed class CsvChunk(char delimiter) : TextReader
{
    private int _read;

    public PooledList<char> Text { get; } = new();

    /// <summary>The line on which each row starts.</summary>
    public List<long> Lines { get; } = [];

    public List<RowFault> Faults { get; } = [];

    /// <summary>The last line of each row that has a line break inside a field.</summary>
    public Dictionary<int, long> LastLines { get; } = [];

    /// <summary>How many characters of the file the chunk stands for.</summary>
    public int SourceLength { get; set; }

    public long EndLine { get; set; }

    /// <summary>
    /// Adds one field whose quotes are characters. The spaces around it stay outside.
    /// </summary>
    public void AddQuoted(ReadOnlySpan<char> field)
    {
        ReadOnlySpan<char> value = field.Trim(' ');
        int before = field.IndexOfAnyExcept(' ');
        Text.Add(field[..before]);
        Text.Add('"');
        Text.Add(value.ToString().Replace("\"", "\"\"", StringComparison.Ordinal));
        Text.Add('"');
        Text.Add(field[(before + value.Length)..]);
    }

    /// <summary>Adds a line in which every quote is a character.</summary>
    public void AddLiteralRow(ReadOnlySpan<char> line)
    {
        foreach (Range range in line.Split(delimiter))
        {
            Text.Add(range.Start.Value > 0 ? [delimiter] : []);
            if (line[range].Contains('"'))
            {
                AddQuoted(line[range]);
            }
            else
            {
                Text.Add(line[range]);
            }
        }
    }

    /// <param name="columns">Null to take each row as wide as it comes.</param>
    /// <param name="endsInDelimiter">The rows of this file have one more, empty field.</param>
    /// <param name="isList">
    /// The file has one column, so that a delimiter is no fault but text.
    /// </param>
    public TextTable Split(ColumnSet? columns, bool endsInDelimiter = false, bool isList = false)
    {
        // Sep takes only printable ASCII and tab, so any other delimiter changes places with the comma and back.
        char separator = delimiter is '\t' or (>= ' ' and <= '~' and not '#') ? delimiter : ',';
        Swap(Text.Span, delimiter, separator);
        var options = new SepReaderOptions(new Sep(separator)) { HasHeader = false, DisableColCountCheck = true };
        using var table = new TextTableBuilder();
        using SepReader reader = options.From(this);
        int width = columns?.Count ?? int.MaxValue;
        while (reader.MoveNext())
        {
            int count = AddRow(table, reader.Current, width, endsInDelimiter, separator);
            if (count != width && columns is not null && !isList && reader.Current.Span.ContainsAnyExcept(separator))
            {
                AddWrongCount(table.Count - 1, count, width);
            }
        }

        Swap(table.Text, delimiter, separator);
        return table.Build(columns ?? new([]), [.. Lines], Faults.Count == 0 ? Faults : [.. Faults.DistinctBy(fault => fault.Row).OrderBy(fault => fault.Row)]);
    }

    public override int Read(Span<char> buffer)
    {
        int count = Math.Min(buffer.Length, Text.Count - _read);
        Text.Span.Slice(_read, count).CopyTo(buffer);
        _read += count;
        return count;
    }

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    protected override void Dispose(bool disposing)
    {
        Text.Dispose();
        base.Dispose(disposing);
    }

    /// <returns>How many fields the row has.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int AddRow(
        TextTableBuilder table, SepReader.Row row, int width, bool endsInDelimiter, char separator)
    {
        int count = row.ColCount;
        count -= endsInDelimiter && count - 1 == width && Unquote(row[width].Span).IsEmpty ? 1 : 0;
        for (int i = 0; i < (count > width ? width - 1 : count); i++)
        {
            table.AddCell(Unquote(row[i].Span));
        }

        if (count > width)
        {
            table.AddCell(row.Span.ContainsAnyExcept(separator) ? Overflow(row, width - 1, separator) : []);
        }

        table.EndRow();
        return count;
    }

    /// <summary>Sep can trim and unescape, but then also trims inside the quotes of a field that has doubled ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<char> Unquote(ReadOnlySpan<char> field)
    {
        field = field is [' ', ..] or [.., ' '] ? field.Trim(' ') : field;
        return field is not ['"', .. var inner, '"'] ? field : inner.Contains('"') ? inner.ToString().Replace("\"\"", "\"", StringComparison.Ordinal) : inner;
    }

    /// <summary>
    /// Fields that are too many go into the last cell with their spaces, so that nothing
    /// is lost.
    /// </summary>
    private static string Overflow(SepReader.Row row, int first, char separator)
    {
        // After a bare field, quotes that a program would not have needed are part of the text: He said, "No".
        bool isRunningText = row[first].Span.TrimStart(' ') is not ['"', ..];
        int last = row.ColCount - 1;
        var cell = new StringBuilder();
        for (int i = first; i <= last; i++)
        {
            ReadOnlySpan<char> field = row[i].Span, value = Unquote(field), trimmed = field.Trim(' ');
            int before = trimmed.IsEmpty ? field.Length : field.IndexOfAnyExcept(' ');
            cell.Append(separator, i == first ? 0 : 1).Append(' ', i == first ? 0 : before);
            cell.Append(isRunningText && !value.Contains('"') ? trimmed : value);
            cell.Append(' ', i == last ? 0 : field.Length - before - trimmed.Length);
        }

        return cell.ToString();
    }

    private static void Swap(Span<char> text, char one, char other)
    {
        for (int i = 0; one != other && i < text.Length; i++)
        {
            text[i] = text[i] == one ? other : text[i] == other ? one : text[i];
        }
    }

    private void AddWrongCount(int row, int count, int width)
    {
        string remedy = LastLines.TryGetValue(row, out long last)
            ? Invariant($"It runs on to line {last} inside quotes: check that they close where they should.")
            : count > width ? "Put quotes around any field that holds the delimiter, or check -Delimiter and -Header."
            : "Add the missing fields, or check -Delimiter and -Header.";
        Faults.Add(new(row, ErrorId.WrongFieldCount, Invariant($"It has {count} {(count == 1 ? "field" : "fields")}, not {width}. {remedy}")));
    }
}
