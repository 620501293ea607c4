using System.Runtime.CompilerServices;

namespace SignFull.Core.Search.Kernels;

/// <summary>
/// Which signs each look-up table covers, and which tables are summed in one byte. A step with 4-bit tables takes
/// the two halves of one code byte. A step with 6-bit tables takes three bytes: the low six bits of each, then their
/// three top pairs together. A group is a run of steps whose entries are added, saturating, into one byte a row.
/// </summary>
internal sealed class TableLayout
{
    /// <summary>So many bytes still add up within 16 bits.</summary>
    private const int MaxGroups = 256;

    /// <param name="groupTables">How many tables to sum in one byte, if not as many as suit signs.</param>
    public TableLayout(int signCount, int byteCount, int tableBits, int? groupTables = null)
    {
        (ByteCount, SignBytes, TableBits) = (byteCount, (signCount + 7) / 8, tableBits);
        (int stepBytes, int stepTables) = StepOf(tableBits);
        Steps = (SignBytes + stepBytes - 1) / stepBytes;
        FirstStepBytes = SignBytes - ((Steps - 1) * stepBytes);
        Tables = Steps * stepTables;

        // Smaller groups round less and cost more to add up. Rounding grows with k but the spread of the sums only
        // with its root, so longer codes need smaller groups to keep the shortlist short.
        groupTables ??= signCount <= 768 ? 16 : 12;
        int groups = Math.Min((Tables + groupTables.Value - 1) / groupTables.Value, MaxGroups);
        GroupSteps = (Steps + groups - 1) / groups;
        Groups = (Steps + GroupSteps - 1) / GroupSteps;
    }

    /// <summary>
    /// Whether an entry may fill its byte, so that every addition must saturate. Otherwise those of one step cannot
    /// overflow.
    /// </summary>
    public bool HasFullEntries { get; init; }

    /// <summary>The length of a code, which may carry more than its signs.</summary>
    public int ByteCount { get; }

    public int SignBytes { get; }

    public int TableBits { get; }

    public int Tables { get; }

    public int Steps { get; }

    /// <summary>The first step is the short one: it reads on into the second's bytes, which its tables ignore, and so no step reads past a code.</summary>
    public int FirstStepBytes { get; }

    public int GroupSteps { get; }

    public int Groups { get; }

    /// <summary>The length of one query's partial sums for a block: for each group, a byte a row.</summary>
    public int PartialBytes => Groups * BlockLayout.Rows;

    public static (int Bytes, int Tables) StepOf(int tableBits) => tableBits == 6 ? (3, 4) : (1, 2);

    /// <summary>The sign that is one bit of a table's index; <see cref="int.MaxValue"/> for a bit that the table ignores.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Sign(int table, int bit)
    {
        if (TableBits == 4)
        {
            return (4 * table) + bit;
        }

        (int step, int part) = (table >> 2, table & 3);
        int inStep = part < 3 ? (8 * part) + bit : (8 * (bit >> 1)) + 6 + (bit & 1);
        return step > 0 ? (8 * FirstStepBytes) + (24 * (step - 1)) + inStep : inStep < 8 * FirstStepBytes ? inStep : int.MaxValue;
    }
}
