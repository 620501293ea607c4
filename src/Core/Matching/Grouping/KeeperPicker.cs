using System.Collections.Concurrent;
using System.IO.Hashing;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SignFull.Core.Features;
using SignFull.Core.Features.Text.Cleaning;
using SignFull.Core.Matching.Candidates;
using SignFull.Core.Matching.Columns;
using SignFull.Core.Records;

namespace SignFull.Core.Matching.Grouping;

/// <summary>Picks the row to keep of a group that is already settled. Safe on many threads at once.</summary>
/// <param name="model">
/// Says which columns are bookkeeping and which values are fillers; null where rows are matched by cosine.
/// </param>
/// <param name="chosen">Rows that decisions keep, earliest first. They come before any rule.</param>
internal sealed class KeeperPicker(RowTable rows, DedupOptions options, MatchModel? model, IReadOnlyList<int> chosen)
{
    private const int MaxCompared = 64;
    private const int MaxOnStack = 256;

    private readonly BlankValues _blanks = new(model, options.Fields);
    private readonly ConcurrentDictionary<RowBatch, Column[]> _columns = new();
    private readonly Dictionary<int, int> _choices =
        chosen.Index().Reverse().DistinctBy(item => item.Item).ToDictionary(item => item.Item, item => item.Index);

    /// <param name="members">Rising.</param>
    public int Pick(int[] members, RowVectors vectors)
    {
        if (_choices.Count > 0 && Array.Exists(members, _choices.ContainsKey))
        {
            return members.MaxBy(row => _choices.GetValueOrDefault(row, -1));
        }

        if (options.KeepOrder is { } order && members.Min(order) is var best)
        {
            members = Array.FindAll(members, row => order.Compare(row, best) == 0);
        }

        return options.Keep switch
        {
            _ when members is [int only] => only,
            KeepRule.First => members[0],
            KeepRule.Last => members[^1],
            KeepRule.Typical => MostTypical(members, vectors),
            _ => MostComplete(members),
        };
    }

    /// <summary>Rows that are not yet in groups, with the best claim to be a keeper first.</summary>
    public IEnumerable<int> Rank(IEnumerable<int> all) => all
        .OrderBy(row => row, options.KeepOrder ?? Comparer<int>.Create((_, _) => 0))
        .ThenByDescending(row => options.Keep == KeepRule.MostComplete ? Completeness(Values(row)) : 0)
        .ThenBy(row => options.Keep == KeepRule.Last ? -row : row);

    /// <summary>
    /// For each row that stands for some repeats, the one of them with the best claim to be kept, and how good that is.
    /// </summary>
    public (int[] Claims, int[] Leaders) Claims(DistinctRows distinct, NeighborGraph graph)
    {
        (int[] claims, int[] leaders) = (new int[rows.Count], [.. Enumerable.Range(0, rows.Count)]);
        IEnumerable<int> linked =
            distinct.Rows.Where(row => distinct.Repeats[row] > 0 || !graph[row].IsEmpty).SelectMany(distinct.Members);
        foreach ((int claim, int row) in Rank(linked).Reverse().Index())
        {
            (claims[distinct.StandIn(row)], leaders[distinct.StandIn(row)]) = (claim + 1, row);
        }

        return (claims, leaders);
    }

    private static int MostTypical(int[] members, RowVectors vectors)
    {
        RowVector[] others = [.. members.Take(MaxCompared).Select(vectors.Of)];
        long Likeness(RowVector vector) => others.Sum(other => (long)Math.Round(vector.Cosine(other) * (1 << 22)));
        return members.MaxBy(row => Likeness(vectors.Of(row)));
    }

    /// <summary>
    /// Then the spelling that most of the group has, then the one with fewest words that are rare in the file.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int MostComplete(int[] members)
    {
        var values = new Value[members.Length][];
        for (int at = 0; at < members.Length; at++)
        {
            values[at] = Values(members[at]);
        }

        CountVotes(values);
        (long best, int keeper, int ties) = (-1, 0, 0);
        for (int at = 0; at < members.Length; at++)
        {
            long claim = Claim(values[at]);
            (best, keeper, ties) = claim > best ? (claim, at, 0) : (best, keeper, ties + (claim == best ? 1 : 0));
        }

        int leastOdd = int.MaxValue;
        for (int at = keeper, tried = 0; ties > 0 && leastOdd > 0 && at < members.Length && tried < MaxCompared; at++)
        {
            if (Claim(values[at]) == best)
            {
                int odd = OddWords(members[at], values[at], members.Length);
                (keeper, leastOdd, tried) = (odd < leastOdd ? at : keeper, Math.Min(odd, leastOdd), tried + 1);
            }
        }

        return members[keeper];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Completeness(Value[] values)
    {
        int halves = 0;
        foreach (Value value in values)
        {
            halves += value.IsInitial ? 1 : 2;
        }

        return halves;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Claim(Value[] values)
    {
        long claim = (long)Completeness(values) << 32;
        foreach (ref Value value in values.AsSpan())
        {
            claim += value.Votes;
        }

        return claim;
    }

    /// <summary>By an open hash table. A Dictionary of these types runs unoptimized for most of a large file.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CountVotes(Value[][] rows)
    {
        int total = 0;
        foreach (Value[] row in rows)
        {
            total += row.Length;
        }

        int size = (int)BitOperations.RoundUpToPowerOf2((uint)(2 * total));
        Span<Tally> table = size <= MaxOnStack ? stackalloc Tally[size] : new Tally[size];
        foreach (bool isCounting in (ReadOnlySpan<bool>)[true, false])
        {
            foreach (Value[] row in rows)
            {
                foreach (ref Value value in row.AsSpan())
                {
                    int slot = (int)value.Key & (size - 1);
                    while (table[slot].Count > 0 && table[slot].Key != value.Key)
                    {
                        slot = (slot + 1) & (size - 1);
                    }

                    value.Votes = table[slot].Count + (isCounting ? 1 : 0);
                    table[slot] = new(value.Key, value.Votes);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Value[] Values(int row)
    {
        (RowBatch batch, int at) = rows[row];
        Column[] columns = _columns.TryGetValue(batch, out Column[]? known) ? known : _columns[batch] = Counted(batch);
        var values = new Value[columns.Length];
        int count = 0;
        foreach (Column column in columns)
        {
            ReadOnlySpan<char> text = batch.SourceText(at, column.Index).Trim();
            if (!column.Cleaning.IsBlank(text))
            {
                ulong key = XxHash3.HashToUInt64(MemoryMarshal.AsBytes(text), column.Seed);
                values[count++] = new(column, key, BlankValues.IsInitial(column.Known, text));
            }
        }

        return count == values.Length ? values : values[..count];
    }

    private Column[] Counted(RowBatch batch) =>
    [
        .. from source in batch.SourceColumns.Index()
           let known = _blanks.ColumnOf(source.Item)
           where known?.IsCompared != false && source.Item != batch.IdColumn
           select new Column(source.Index, FieldReader.HashOf(source.Item), known, _blanks.CleaningOf(source.Item)),
    ];

    // A typo makes a word that no other row has. Values that the whole group shares tell nothing.
    private int OddWords(int row, Value[] values, int groupSize)
    {
        (RowBatch batch, int at) = rows[row];
        int odd = 0;
        foreach ((Column column, _, _, int votes) in values)
        {
            Field? field = votes < groupSize ? column.Known?.Read(batch.SourceText(at, column.Index)) : null;
            foreach (Word word in field?.Words ?? [])
            {
                bool mayBeTypo = word is { Role: WordRole.Plain, Name: 0, Length: > 3 };
                odd += mayBeTypo && model!.Vocabulary.IsUnique(word) ? 1 : 0;
            }
        }

        return odd;
    }

    /// <param name="Seed">The same for its name in every source.</param>
    /// <param name="Known">Null unless the model has it.</param>
    private sealed record Column(int Index, long Seed, MatchColumn? Known, ColumnCleaning Cleaning);

    /// <param name="Key">Equal for one spelling in one column.</param>
    /// <param name="Votes">How many rows of the group have that spelling.</param>
    private record struct Value(Column Column, ulong Key, bool IsInitial, int Votes = 0);

    private readonly record struct Tally(ulong Key, int Count);
}
