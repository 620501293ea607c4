using SignFull.Core.Common;
using SignFull.Core.Matching.Candidates;
using SignFull.Core.Matching.Decisions;
using SignFull.Core.Matching.Evidence;
using SignFull.Core.Matching.Scoring;

namespace SignFull.Core.Matching.Grouping;

/// <summary>
/// Groups rows by average linkage: the two groups whose pairs have the highest mean probability merge, for as long
/// as that mean reaches the cut. One chance link therefore cannot chain two groups together.
/// </summary>
internal sealed class Linkage
{
    // What a pair that was not kept counts for, as a pair at zero. Two rows of one group may share no column.
    private const double UnseenWeight = 0.2;

    // Several pairs that agree are surer than one, but they share rows, so the odds grow only as a fourth root.
    private const int MostWitnesses = 8;

    // Rows that look this much alike and are judged different are a sign that their groups belong apart.
    private const double LookAlike = 0.5;

    // A row meets only so many others, so in a crowd most pairs go unseen however alike they are.
    private const int MostUnseen = 24;

    private readonly int[] _parents;
    private readonly float[] _links;
    private readonly bool[] _hasCompany;
    private readonly Dictionary<int, Group> _groups = [];
    private readonly PriorityQueue<(int One, int Other, int Size, double Mean), (double, int, int)> _queue = new();
    private readonly double _cut;

    /// <param name="pairs">With their final log-odds.</param>
    /// <param name="answers">Earliest first. Where they contradict each other, the later ones hold.</param>
    /// <param name="earlierGroups">Rows that are together already. No two such groups merge.</param>
    public Linkage(Pair[] pairs, int rowCount, float cut, IReadOnlyList<Answer> answers, Work work,
        IEnumerable<int[]>? earlierGroups = null)
    {
        (_parents, _cut) = ([.. Enumerable.Range(0, rowCount)], Bits.ToProbability(cut) - 1e-12);
        (_links, _hasCompany) = (new float[rowCount], new bool[rowCount]);
        Array.Fill(_links, FieldJudge.Sure);
        int[][] earlier = [.. earlierGroups ?? []];
        IEnumerable<int> bound = answers.SelectMany(answer => (int[])[answer.Row, answer.EarlierRow]);
        AddPairs(pairs, cut, bound.Concat(earlier.SelectMany(rows => rows)), work);
        foreach (int[] rows in earlier)
        {
            GroupOf(rows[0]).IsEarlier = true;
            Array.ForEach(rows, row => Merge(rows[0], row, FieldJudge.Sure));
        }

        foreach (Answer answer in answers.Reverse())
        {
            bool holds = answer.IsSame
                ? Merge(answer.Row, answer.EarlierRow, FieldJudge.Answered)
                : Part(answer.Row, answer.EarlierRow);
            Overruled.AddRange(holds ? [] : [answer]);
        }

        foreach (Pair pair in pairs.Where(pair => pair.Pattern.IsSettled && pair.LogOdds >= cut))
        {
            Merge(pair.Row, pair.EarlierRow, pair.LogOdds);
        }

        MergeBest(work);
    }

    /// <summary>The answers that could not hold together with later ones.</summary>
    public List<Answer> Overruled { get; } = [];

    /// <summary>The same row for all the rows of a group.</summary>
    public int RootOf(int row)
    {
        while (_parents[row] != row)
        {
            row = _parents[row];
        }

        return row;
    }

    public bool HasCompany(int row) => _hasCompany[row];

    /// <summary>The groups that have more than one row, repeats counted, each rising.</summary>
    public int[][] GroupsOf(DistinctRows distinct)
    {
        var members = new List<ulong>();
        foreach (int row in distinct.Rows)
        {
            if (distinct.Repeats[row] > 0 || _hasCompany[row])
            {
                foreach (int member in distinct.Members(row))
                {
                    members.Add(Pair.Key(RootOf(row), member));
                }
            }
        }

        members.Sort();
        var groups = new List<int[]>();
        for (int start = 0, end = 1; start < members.Count; end++)
        {
            if (end == members.Count || Pair.RowsOf(members[end]).Row != Pair.RowsOf(members[start]).Row)
            {
                int[] group = new int[end - start];
                for (int at = 0; at < group.Length; at++)
                {
                    group[at] = Pair.RowsOf(members[start++]).Other;
                }

                groups.Add(group);
            }
        }

        return [.. groups];
    }

    /// <summary>The log-odds at which two rows of one group came together.</summary>
    public float LinkOf(int row, int other)
    {
        var steps = new Dictionary<int, float>();
        for (float least = float.MaxValue; steps.TryAdd(row, least); row = _parents[row])
        {
            least = Math.Min(least, _links[row]);
        }

        float link = FieldJudge.Answered;
        for (; !steps.ContainsKey(other); other = _parents[other])
        {
            link = Math.Min(link, _links[other]);
        }

        return Math.Min(link, steps[other]);
    }

    /// <param name="bound">The rows that answers or earlier groups have a say about.</param>
    private void AddPairs(Pair[] pairs, float cut, IEnumerable<int> bound, Work work)
    {
        // Only rows with a pair over the cut can ever merge, and most rows have none.
        bool[] mayMerge = new bool[_parents.Length];
        foreach (Pair pair in pairs.Where(pair => pair.LogOdds >= cut))
        {
            mayMerge[pair.Row] = mayMerge[pair.EarlierRow] = true;
        }

        Pair[] ties = Array.FindAll(pairs, pair => mayMerge[pair.Row] && mayMerge[pair.EarlierRow]
            && (pair.LogOdds > Rivals.Floor || pair.Similarity >= LookAlike));
        int[] counts = new int[_parents.Length];
        foreach (int row in ties.Select(pair => pair.Row).Concat(ties.Select(pair => pair.EarlierRow)).Concat(bound))
        {
            counts[row]++;
        }

        for (int at = 0; at < ties.Length; at++)
        {
            work.Progress("Grouping", at, ties.Length);
            (int row, int other) = (ties[at].Row, ties[at].EarlierRow);

            // Most groups are two rows that match nothing else, and those need no accounts kept.
            if (counts[row] + counts[other] == 2 && ties[at] is { LogOdds: >= 0, Pattern.IsSettled: false })
            {
                Attach(row, other, Math.Min(ties[at].LogOdds, FieldJudge.Sure));
            }
            else
            {
                GroupOf(row).Ties[other] = GroupOf(other).Ties[row] = Tie.Of(ties[at]);
            }
        }
    }

    private void Attach(int lesser, int root, float link) =>
        (_parents[lesser], _links[lesser], _hasCompany[lesser], _hasCompany[root]) = (root, link, true, true);

    private Group GroupOf(int row) =>
        _groups.TryGetValue(row = RootOf(row), out Group? group) ? group : _groups[row] = new();

    private void MergeBest(Work work)
    {
        foreach ((int root, Group group) in _groups)
        {
            foreach (int other in group.Ties.Keys.Where(other => other < root))
            {
                Offer(root, other);
            }
        }

        while (_queue.TryDequeue(out (int One, int Other, int Size, double Mean) best, out _))
        {
            work.Token.ThrowIfCancellationRequested();
            (int one, int other) = (RootOf(best.One), RootOf(best.Other));
            if (one == other)
            {
                continue;
            }

            // An offer that has gone stale is made again. The mean with a merged group is seldom above both its parts'.
            if (_groups[one].Size + _groups[other].Size != best.Size)
            {
                Offer(one, other);
            }
            else
            {
                Merge(one, other, (float)Math.Min(Bits.FromProbability(best.Mean), FieldJudge.Sure));
            }
        }
    }

    private void Offer(int one, int other)
    {
        (Group first, Group second) = (_groups[one], _groups[other]);
        Tie tie = first.Ties[other];
        double unseen =
            Math.Min((double)first.Size * second.Size, MostUnseen * Math.Min(first.Size, second.Size)) - tie.Count;
        double mean = tie.Sum / (tie.Count + (UnseenWeight * Math.Max(unseen, 0)));
        double odds = mean / Math.Max(1 - mean, 1e-12) * Math.Sqrt(Math.Sqrt(Math.Min(tie.Count, MostWitnesses)));
        mean = odds / (1 + odds);
        if (mean >= _cut)
        {
            // Earlier groups never merge, so one thing may have several. The largest gets the first offer, in
            // proportion to its size, which keeps the rows still to come from being spread over them all.
            odds *= first.IsEarlier ? first.Size : second.IsEarlier ? second.Size : 1;
            (double, int, int) order = (-odds / (1 + odds), Math.Min(one, other), Math.Max(one, other));
            _queue.Enqueue((one, other, first.Size + second.Size, mean), order);
        }
    }

    private bool Part(int row, int other)
    {
        if (RootOf(row) == RootOf(other))
        {
            return false;
        }

        (GroupOf(row).Barred ??= []).Add(other);
        (GroupOf(other).Barred ??= []).Add(row);
        return true;
    }

    /// <returns>Whether the rows are now in one group.</returns>
    private bool Merge(int row, int other, float link)
    {
        (int root, int lesser) = GroupOf(row).Size >= GroupOf(other).Size
            ? (RootOf(row), RootOf(other))
            : (RootOf(other), RootOf(row));
        (Group group, Group absorbed) = (_groups[root], _groups[lesser]);
        bool isBarred =
            (group.IsEarlier && absorbed.IsEarlier) || (absorbed.Barred ?? []).Exists(barred => RootOf(barred) == root);
        if (root == lesser || isBarred)
        {
            return root == lesser;
        }

        Attach(lesser, root, link);
        _groups.Remove(lesser);
        (group.Size, group.IsEarlier) = (group.Size + absorbed.Size, group.IsEarlier || absorbed.IsEarlier);
        if (absorbed.Barred is not null)
        {
            (group.Barred ??= []).AddRange(absorbed.Barred);
        }

        group.Ties.Remove(lesser);
        foreach ((int third, Tie tie) in absorbed.Ties.Where(entry => entry.Key != root))
        {
            Tie known = group.Ties.GetValueOrDefault(third);
            _groups[third].Ties.Remove(lesser);
            group.Ties[third] = _groups[third].Ties[root] = new(known.Sum + tie.Sum, known.Count + tie.Count);
            Offer(root, third);
        }

        return true;
    }

    /// <summary>The pairs between two groups: the sum of their probabilities, and their number.</summary>
    private readonly record struct Tie(double Sum, int Count)
    {
        // Twins must not come together through a third row that could be either, so a veto counts as several pairs at
        // zero.
        private const int VetoCount = 3;

        public static Tie Of(Pair pair) =>
            pair.Pattern.Has(Trait.Vetoed) && pair.LogOdds < 0
                ? new(0, VetoCount)
                : new(Bits.ToProbability(pair.LogOdds), 1);
    }

    private sealed class Group
    {
        public int Size { get; set; } = 1;

        public bool IsEarlier { get; set; }

        /// <summary>Rows that may never join it.</summary>
        public List<int>? Barred { get; set; }

        /// <summary>By the other group's root.</summary>
        public Dictionary<int, Tie> Ties { get; } = [];
    }
}
