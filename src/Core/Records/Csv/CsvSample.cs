using SignFull.Core.Records.Cells;
using SignFull.Core.Records.Files;

namespace SignFull.Core.Records.Csv;

/// <summary>The first rows of a file as one delimiter would split them.</summary>
internal sealed class CsvSample
{
    private const int MaxRows = 60;
    private const int MaxLength = 1 << 22;

    // On a tie the earlier wins, since commas turn up inside the fields of the others far more often than the reverse.
    private const string Delimiters = "\t;|,";

    public CsvSample(TextWindow window, char delimiter)
    {
        Delimiter = delimiter;
        using CsvChunk chunk = new CsvCutter(window, delimiter).Cut(MaxRows, MaxLength);
        Rows = chunk.Split(null);
        Width = 1;
        for (int row = 0; row < Rows.Count; row++)
        {
            int width = Rows.FieldCount(row), count = 0;
            for (int other = 0; other < Rows.Count; other++)
            {
                count += Rows.FieldCount(other) == width ? 1 : 0;
            }

            if (width > 1 && count > Agreeing)
            {
                (Width, Agreeing) = (width, count);
            }
        }
    }

    public char Delimiter { get; }

    public TextTable Rows { get; }

    /// <summary>The commonest number of fields above one; or one, if the delimiter splits no row.</summary>
    public int Width { get; }

    /// <summary>How many rows split into <see cref="Width"/> fields.</summary>
    public int Agreeing { get; }

    /// <summary>The sample under the delimiter that splits most rows alike; the comma, if none does.</summary>
    /// <param name="width">The number of columns, if it is known.</param>
    public static CsvSample Best(TextWindow window, int? width)
    {
        CsvSample? best = null;
        foreach (char delimiter in Delimiters)
        {
            if (delimiter != ',' && !window.Text.Contains(delimiter))
            {
                continue;
            }

            var sample = new CsvSample(window, delimiter);
            double lead = sample.Score(width) - (best?.Score(width) ?? 0);
            bool isFarWider = lead == 0 && best is { Delimiter: not '\t' } && sample.Width > 3 * best.Width;
            best = lead > 0 || isFarWider || (delimiter == ',' && best is null) ? sample : best;
        }

        return best!;
    }

    /// <summary>How many cells of a row are not empty.</summary>
    public int Filled(int row)
    {
        int filled = 0;
        for (int column = 0; column < Rows.FieldCount(row); column++)
        {
            filled += Rows.Text(row, column).IsEmpty ? 0 : 1;
        }

        return filled;
    }

    private double Score(int? width)
    {
        if (Width == 1 || width == 1)
        {
            return 0;
        }

        bool startsAlike = Rows.FieldCount(0) == Width && (Rows.Count == 1 || Rows.FieldCount(1) == Width);
        bool isPlausible = Rows.FieldCount(0) > 1 || 2 * Agreeing > Rows.Count || (Agreeing > 1 && Width > 2);
        return !isPlausible ? 0 : ((double)Agreeing / Rows.Count) + (startsAlike ? 0.2 : 0) + (Width == width ? 1 : 0);
    }
}
