using SignFull.Core.Records.Files;
using SignFull.Core.Records.Headers;

namespace SignFull.Core.Records.Csv;

/// <summary>The first rows of a file as one delimiter would split them.</summary>
internal sealed class CsvSample
{
    private const int MaxLength = 1 << 22;

    // On a tie the earlier wins, since commas turn up inside the fields of the others far more often than the reverse.
    private const string Delimiters = "\t;|,";

    public CsvSample(TextWindow window, char delimiter)
    {
        (Delimiter, Quotes) = (delimiter, new(delimiter));
        var cutter = new CsvCutter(window, delimiter) { Tally = Quotes };
        using CsvChunk chunk = cutter.Cut(FirstRows.MaxCount, MaxLength);
        ReadOnlySpan<char> text = chunk.Text.Span;
        bool isSpaced = 2 * text.Count([delimiter, ' ']) > text.Count(delimiter);
        Rows = new(chunk.Split(null)) { IsSpaced = isSpaced };
    }

    public char Delimiter { get; }

    public FirstRows Rows { get; }

    public QuoteTally Quotes { get; }

    /// <summary>
    /// The samples under each likely delimiter, first the one that splits most rows
    /// alike. The comma is always among them.
    /// </summary>
    /// <param name="width">The number of columns, if it is known.</param>
    public static List<CsvSample> Ranked(TextWindow window, int? width)
    {
        List<CsvSample> ranked = [];
        foreach (char delimiter in Delimiters)
        {
            if (delimiter == ',' || window.Text.Contains(delimiter))
            {
                var sample = new CsvSample(window, delimiter);
                int place = ranked.FindIndex(other => sample.Beats(other, width));
                ranked.Insert(place < 0 ? ranked.Count : place, sample);
            }
        }

        return ranked;
    }

    private bool Beats(CsvSample earlier, int? width)
    {
        double score = Score(width), other = earlier.Score(width);
        bool isFarWider = earlier.Delimiter != '\t' && Rows.Width > 3 * earlier.Rows.Width;
        return score > other || (score == other && (score == 0 ? Delimiter == ',' : isFarWider));
    }

    private double Score(int? width)
    {
        if (Rows.Width == 1 || width == 1)
        {
            return 0;
        }

        bool startsAlike = Rows.FieldCount(0) == Rows.Width
            && (Rows.Count == 1 || Rows.FieldCount(1) == Rows.Width);
        bool isPlausible = Rows.FieldCount(0) > 1 || 2 * Rows.Agreeing > Rows.Count
            || (Rows.Agreeing > 1 && Rows.Width > 2);
        return !isPlausible
            ? 0
            : ((double)Rows.Agreeing / Rows.Count) + (startsAlike ? 0.2 : 0) + (Rows.Width == width ? 1 : 0);
    }
}
