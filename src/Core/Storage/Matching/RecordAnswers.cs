using SignFull.Core.Common;
using SignFull.Core.Matching.Decisions;
using SignFull.Core.Matching.Grouping;

namespace SignFull.Core.Storage.Matching;

/// <summary>
/// What a store's decisions and a call's exceptions say of its records, and the changes to its groups that
/// follow.
/// </summary>
internal sealed class RecordAnswers
{
    private readonly RecordList _records;
    private readonly GroupRepair _repair;
    private readonly Work _work;
    private readonly ILookup<int, int> _barred;

    /// <summary>For each record that answers name, all that they make the same as it, itself included.</summary>
    private readonly Dictionary<int, int[]> _bundles;

    /// <param name="fresh">
    /// The decisions that the store has just been given, which alone have something to teach.
    /// </param>
    public RecordAnswers(SketchStore store, IReadOnlyList<Decision> fresh,
        PairExceptions? exceptions, GroupRepair repair, Work work)
    {
        (_records, _repair, _work) = (store.Records, repair, work);
        List<Answer> answers = Bind([.. store.Decisions.All, .. (exceptions?.Pairs ?? [])
            .Select(pair => new Decision(pair.Id, pair.OtherId, IsSame: false))], fresh);

        // Among the named records alone, with no pairs, the grouping step shows which answers hold together.
        int[] named = [.. answers.SelectMany(answer => (int[])[answer.Row, answer.EarlierRow]).Distinct().Order()];
        int Place(int record) => Array.BinarySearch(named, record);
        var linkage = new Linkage([], named.Length, 0,
            answers.ConvertAll(answer => Answer.Of(Place(answer.Row), Place(answer.EarlierRow), answer.IsSame)), work);
        DecisionBinder.WarnOfOverruled(
            fresh.Count > 0 ? linkage.Overruled : [], place => _records[named[place]].Id, work);

        All = answers.FindAll(answer =>
            answer.IsSame == (linkage.RootOf(Place(answer.Row)) == linkage.RootOf(Place(answer.EarlierRow))));
        _bundles = named.GroupBy(record => linkage.RootOf(Place(record))).Select(bundle => bundle.ToArray())
            .SelectMany(bundle => bundle.Select(record => (record, bundle))).ToDictionary();
        _barred = All.Where(answer => !answer.IsSame)
            .SelectMany(
                answer => ((int One, int Other)[])[(answer.Row, answer.EarlierRow), (answer.EarlierRow, answer.Row)])
            .ToLookup(pair => pair.One, pair => pair.Other);
    }

    /// <summary>About records, earliest first, less those that later ones overrule.</summary>
    public IReadOnlyList<Answer> All { get; private set; }

    /// <summary>
    /// Has a store remember decisions, and warns of those that name an id which it neither has nor is about to
    /// get.
    /// </summary>
    /// <returns>Those that are news to it.</returns>
    public static List<Decision> Remember(SketchStore store, IReadOnlyList<Decision> decisions,
        IEnumerable<string> comingIds, Work work)
    {
        List<Decision> fresh =
            decisions.Count == 0 ? [] : store.Decisions.Unknown(decisions.Where(line => line.Id != line.OtherId));
        if (fresh.Count == 0)
        {
            return fresh;
        }

        HashSet<string> missing =
            [.. store.Records.Find(Ids(fresh), work).Where(id => id.Value < 0).Select(id => id.Key)];
        missing.ExceptWith(comingIds);
        bool IsUnknown(Decision line) => missing.Contains(line.Id) || missing.Contains(line.OtherId);
        DecisionBinder.Warn(fresh.FindAll(IsUnknown),
            "names an id that is neither in the store nor among these rows, so it is not used",
            "Check that the decisions were made on this store's rows.", work);
        fresh.RemoveAll(IsUnknown);
        store.Decisions.Add(fresh);
        return fresh;
    }

    /// <summary>
    /// Has a store remember decisions with no rows at hand, learn from them, and change the groups that they are
    /// about.
    /// </summary>
    public static void Decide(SketchStore store, IReadOnlyList<Decision> decisions, Work work)
    {
        List<Decision> fresh = Remember(store, decisions, [], work);
        StoreCut.Reopen(store, fresh);
        var answers = new RecordAnswers(store, fresh, null, new GroupRepair(store, work), work);
        StoreTeacher.Teach(store, answers.TakeLessons(_ => true), new RecordJudge(store, work));
        answers.Enforce();
    }

    public bool Bars(int record) => _barred.Contains(record);

    public bool Forbids(int record, int other) => _barred[record].Contains(other);

    public bool MayJoin(int record, int keeper) => !_barred[record].Any(other => _records.KeeperOf(other) == keeper);

    public void AddBarredTo(PairExceptions exceptions)
    {
        foreach (Answer answer in All.Where(answer => !answer.IsSame))
        {
            exceptions.Add(_records[answer.Row].Id, _records[answer.EarlierRow].Id);
        }
    }

    /// <summary>The answers about two such records that have something to teach. Afterwards they only bind.</summary>
    public List<Answer> TakeLessons(Predicate<int> about)
    {
        bool IsTaken(Answer answer) => answer.Teaches && about(answer.Row) && about(answer.EarlierRow);
        List<Answer> taken = [.. All.Where(IsTaken)];
        All = [.. All.Select(answer => IsTaken(answer) ? answer with { Teaches = false } : answer)];
        return taken;
    }

    /// <summary>
    /// Takes out of its group each record that may not be there, the later of two first, with those that are the
    /// same as it.
    /// </summary>
    /// <returns>The records that now stand alone.</returns>
    public List<int> Separate()
    {
        var released = new List<int>();
        foreach (int record in _barred.Select(others => others.Key).OrderDescending())
        {
            int keeper = _records.KeeperOf(record);
            if (!_bundles[record].Contains(keeper) && !MayJoin(record, keeper))
            {
                int[] leaving = Array.FindAll(_bundles[record], other => _records.KeeperOf(other) == keeper);
                Array.ForEach(leaving, other => _records.SetLink(other, null));
                _repair.Gather(leaving, leaving[0]);
                released.AddRange(leaving.Length == 1 ? leaving : []);
            }
        }

        return released;
    }

    /// <summary>
    /// Makes every answer hold. Where two groups become one, the older keeper stays unless a decision names
    /// another.
    /// </summary>
    public void Enforce()
    {
        foreach (Answer answer in All.Where(answer => answer.IsSame))
        {
            (int one, int other) = (_records.KeeperOf(answer.Row), _records.KeeperOf(answer.EarlierRow));
            if (one != other)
            {
                _repair.Gather(GroupOf(Math.Max(one, other)), Math.Min(one, other));
            }
        }

        Separate();
        IEnumerable<int> chosen =
            All.Select(answer => answer.Keeper).OfType<int>().Reverse().DistinctBy(_records.KeeperOf);
        foreach (int keeper in chosen.ToList().Where(_records.IsDuplicate))
        {
            _repair.Gather(GroupOf(_records.KeeperOf(keeper)), keeper);
        }
    }

    private static IEnumerable<string> Ids(IEnumerable<Decision> decisions) =>
        decisions.SelectMany(line => (string[])[line.Id, line.OtherId]);

    private List<int> GroupOf(int keeper) => [keeper, .. _records.DuplicatesOf(new HashSet<int> { keeper }, _work)];

    private List<Answer> Bind(Decision[] decisions, IReadOnlyList<Decision> fresh)
    {
        Dictionary<string, int> index = _records.Find(Ids(decisions), _work);
        HashSet<Decision> teaching = [.. fresh];
        bool CanMatch(string id) => index[id] >= 0 && !_records.IsBlank(index[id]);
        return
        [
            .. from line in decisions
               where line.Id != line.OtherId && CanMatch(line.Id) && CanMatch(line.OtherId)
               select Answer.Of(index[line.Id], index[line.OtherId], line.IsSame, teaching.Contains(line)) with
               {
                   Keeper = line.KeepsOther ? index[line.OtherId] : null,
               },
        ];
    }
}
