using System.Text;
using SignFull.Core.Matching;
using SignFull.Core.Matching.Evidence;
using static System.FormattableString;

namespace SignFull.Core.Evaluation;

/// <summary>Lays two rows out side by side for a terminal, a column to a line, with their differences marked.</summary>
/// <param name="hasColour">Without it, differences stand in square brackets.</param>
internal sealed class PairSheet(int width, int height, bool hasColour)
{
    private const int MostLabelWidth = 18, MostValueWidth = 60, LeastWidth = 6, LinesAValue = 3;

    // Marking takes time in the square of the words, and nobody compares more than this by eye.
    private const int MostCharacters = 4000;

    private const string Marked = "\e[30;43m", Quiet = "\e[2m", Reset = "\e[0m";
    private const string Equal = " =  ", Unequal = " <> ", Neither = "    ";

    private static readonly Letter[] Ellipsis = Letter.Of("...");

    /// <param name="heading">The two rows' names.</param>
    /// <param name="columns">From <see cref="Explanation.OfColumns"/>.</param>
    /// <param name="showsAll">
    /// Otherwise ignored columns are left out, and the least telling ones until the rest fit.
    /// </param>
    public List<string> Draw((string Left, string Right) heading, IEnumerable<Reason> columns, bool showsAll)
    {
        Reason[] filled = [.. columns.Where(column => column.Left.Length > 0 || column.Right.Length > 0)];
        Reason[] wanted = [.. filled.Where(column => showsAll || column.Agreement != Explanation.Ignored)];
        int longest = wanted.Select(column => WidthOf(Letter.Of(column.Column))).DefaultIfEmpty().Max();
        int label = Math.Min(longest, Math.Clamp(width / 4, LeastWidth, MostLabelWidth));
        int value = Math.Clamp((width - label - Equal.Length - 3) / 2, LeastWidth, MostValueWidth);
        var widths = new Widths(label, value, showsAll ? int.MaxValue : LinesAValue);

        List<(Reason Column, string[] Lines)> blocks = [.. wanted.Select(column => (column, Block(column, widths)))];
        while (!showsAll && blocks.Count > 1 && blocks.Sum(block => block.Lines.Length) + 2 > height)
        {
            blocks.Remove(blocks.MinBy(block => (HasBoth(block.Column), Math.Abs(block.Column.Bits))));
        }

        int hidden = filled.Length - blocks.Count;
        return
        [
            .. Lines([], Letter.Of(heading.Left), Neither, Letter.Of(heading.Right), widths).Select(Dim),
            .. blocks.SelectMany(block => block.Lines),
            .. hidden == 0 ? Array.Empty<string>()
                : [Dim(Invariant($"({hidden:N0} more column{(hidden == 1 ? "" : "s")})"))],
        ];
    }

    private static bool HasBoth(Reason column) => column.Left.Length > 0 && column.Right.Length > 0;

    private static int WidthOf(IEnumerable<Letter> letters) => letters.Sum(letter => letter.Width);

    private static Letter[] Read(string text) =>
        Letter.Of(text.Length > MostCharacters ? text[..MostCharacters] + "..." : text);

    /// <summary>Breaks at spaces where it can. What does not fit in the lines allowed becomes an ellipsis.</summary>
    private static List<Letter[]> Wrap(ReadOnlySpan<Letter> text, int width, int mostLines)
    {
        List<Letter[]> lines = [];
        while (text.Length > 0)
        {
            int end = Fitting(text, width);
            if (end < text.Length && lines.Count + 1 == mostLines)
            {
                end = Fitting(text, width - Ellipsis.Length);
                bool hidesMarks = text[end..].ToArray().Any(letter => letter.Differs);
                return [.. lines, [.. text[..end], .. Ellipsis.Select(dot => dot with { Differs = hidesMarks })]];
            }

            int space = end == text.Length
                ? -1
                : Array.FindLastIndex(text[..(end + 1)].ToArray(), letter => letter.Text == " ");
            lines.Add([.. text[..(space > 0 ? space : end)]]);
            text = text[(space > 0 ? space + 1 : end)..];
        }

        return lines;
    }

    private static int Fitting(ReadOnlySpan<Letter> text, int width)
    {
        int count = 0;
        while (count < text.Length && (width -= text[count].Width) >= 0)
        {
            count++;
        }

        return Math.Max(count, 1);
    }

    private static Letter[] Bracketed(Letter[] text) =>
    [
        .. text.SelectMany((letter, at) => (Letter[])
        [
            .. letter.Differs && (at == 0 || !text[at - 1].Differs) ? Letter.Of("[") : [],
            letter,
            .. letter.Differs && (at == text.Length - 1 || !text[at + 1].Differs) ? Letter.Of("]") : [],
        ]),
    ];

    private string[] Block(Reason column, Widths widths)
    {
        (Letter[] left, Letter[] right, string sign) = (Read(column.Left), Read(column.Right), Neither);
        if (HasBoth(column) && column.Agreement is not (Explanation.Ignored or nameof(Agreement.Blank)))
        {
            bool LooksAlike() =>
                left.Length == right.Length && left.Zip(right).All(both => both.First.IsLike(both.Second));
            bool isEqual = column.Left == column.Right || (column.Left.Length <= MostCharacters && LooksAlike());
            (left, right) = (WordDifference.Mark(left, right), WordDifference.Mark(right, left));
            sign = isEqual ? Equal : Unequal;
        }

        return [.. Lines(Letter.Of(column.Column), left, sign, right, widths)];
    }

    private IEnumerable<string> Lines(Letter[] label, Letter[] left, string sign, Letter[] right, Widths widths)
    {
        List<Letter[]> labels = Wrap(label, widths.Label, Math.Min(widths.Lines, 2));
        List<Letter[]> lefts = Wrap(hasColour ? left : Bracketed(left), widths.Value, widths.Lines);
        List<Letter[]> rights = Wrap(hasColour ? right : Bracketed(right), widths.Value, widths.Lines);
        for (int at = 0; at < Math.Max(labels.Count, Math.Max(lefts.Count, rights.Count)); at++)
        {
            yield return (Dim(Cell(labels, at, widths.Label)) + "  " + Cell(lefts, at, widths.Value)
                + (at == 0 ? sign : Neither) + Cell(rights, at, 0)).TrimEnd();
        }
    }

    private string Cell(List<Letter[]> lines, int at, int paddedWidth)
    {
        Letter[] letters = lines.ElementAtOrDefault(at) ?? [];
        var text = new StringBuilder();
        bool isMarking = false;
        foreach (Letter letter in letters)
        {
            text.Append(hasColour && letter.Differs != isMarking ? (isMarking ? Reset : Marked) : "")
                .Append(letter.Text);
            isMarking = letter.Differs;
        }

        return text.Append(hasColour && isMarking ? Reset : "")
            .Append(' ', Math.Max(paddedWidth - WidthOf(letters), 0)).ToString();
    }

    private string Dim(string text) => hasColour ? Quiet + text + Reset : text;

    /// <param name="Lines">The most for one value.</param>
    private sealed record Widths(int Label, int Value, int Lines);
}
