namespace SignFull.Core.Evaluation;

/// <summary>
/// Marks the words of a value that another lacks, whatever their case or order. Of a misspelt word, only the middle.
/// </summary>
internal static class WordDifference
{
    public static Letter[] Mark(Letter[] text, Letter[] other)
    {
        List<Range> mine = Words(text), theirs = Words(other);
        Letter[] marked = [.. text];
        foreach (Range word in mine.Where(word => !TakeEqual(word)).ToArray())
        {
            (int start, int length) = word.GetOffsetAndLength(text.Length);

            // A few shared letters are chance.
            (int head, int tail) = theirs
                .Select(their => (Ends: SharedEnds(text.AsSpan(word), other.AsSpan(their)), other.AsSpan(their).Length))
                .Where(their => 2 * (their.Ends.Head + their.Ends.Tail) > Math.Max(length, their.Length))
                .Select(their => their.Ends).DefaultIfEmpty().MaxBy(ends => ends.Head + ends.Tail);
            for (int at = head; at < length - tail; at++)
            {
                marked[start + at] = text[start + at] with { Differs = true };
            }
        }

        // Marked words that stand together read better as one stretch.
        for (int at = 1; at < marked.Length - 1; at++)
        {
            bool isBetween = !marked[at].IsOfWord && marked[at - 1].Differs && marked[at + 1].Differs;
            marked[at] = marked[at] with { Differs = marked[at].Differs || isBetween };
        }

        return marked;

        bool TakeEqual(Range word)
        {
            int length = text.AsSpan(word).Length;
            int at = theirs.FindIndex(their => other.AsSpan(their).Length == length
                && SharedEnds(text.AsSpan(word), other.AsSpan(their)).Head == length);
            if (at >= 0)
            {
                theirs.RemoveAt(at);
            }

            return at >= 0;
        }
    }

    /// <summary>Runs of letters and digits, and each other sign by itself.</summary>
    private static List<Range> Words(Letter[] text)
    {
        List<Range> words = [];
        for (int start = 0, end = 1; start < text.Length; start = end++)
        {
            while (end < text.Length && text[start].IsOfWord && text[end].IsOfWord)
            {
                end++;
            }

            if (text[start] != Letter.Space)
            {
                words.Add(start..end);
            }
        }

        return words;
    }

    private static (int Head, int Tail) SharedEnds(ReadOnlySpan<Letter> word, ReadOnlySpan<Letter> other)
    {
        int most = Math.Min(word.Length, other.Length), head = 0, tail = 0;
        while (head < most && word[head].IsLike(other[head]))
        {
            head++;
        }

        while (head + tail < most && word[^(tail + 1)].IsLike(other[^(tail + 1)]))
        {
            tail++;
        }

        return (head, tail);
    }
}
