using SignFull.Core.Common;
using SignFull.Core.Matching.Candidates;
using SignFull.Core.Matching.Decisions;
using SignFull.Core.Matching.Grouping;
using SignFull.Core.Matching.Scoring;
using SignFull.Core.Records;

namespace SignFull.Core.Matching;

/// <summary>
/// One run by fields over rows in memory, up to its verdicts. Grouping, joining, questions and explanations start here.
/// </summary>
internal sealed class FieldRun
{
    private readonly Work _work;
    private Linkage? _linkage;

    /// <param name="search">Null to search the rows here.</param>
    public FieldRun(MatchInput input, DedupOptions options, Work work, FieldSearch? search = null)
    {
        (Input, _work) = (input, work);
        List<Answer> answers = DecisionBinder.Bind(input, options.Decisions, options.Exceptions, work);
        Search = search ?? new FieldSearch(input, options, work);
        Distinct = new(Search.Contents, _ => true, Parted(answers, Search.Contents).Contains);
        Keepers = [.. answers.Select(answer => answer.Keeper).OfType<int>()];
        Verdicts = Search.Decide(Distinct, AboutDistinctRows(answers));
        double CosineOf(Answer answer) => Verdicts.Pairs[Verdicts.IndexOf(answer.Key)].Similarity;
        MovedRows.Check(input, Verdicts.Answers, CosineOf, work);
    }

    public MatchInput Input { get; }

    public FieldSearch Search { get; }

    public DistinctRows Distinct { get; }

    /// <summary>About the rows that stand for their repeats.</summary>
    public Verdicts Verdicts { get; }

    /// <summary>The rows that decisions have chosen to keep, earliest choice first.</summary>
    public IReadOnlyList<int> Keepers { get; }

    /// <summary>With what the answers have taught.</summary>
    public MatchModel Model => Search.Model.With(Verdicts.Lessons);

    /// <summary>The groups within one input.</summary>
    public Linkage Linkage
    {
        get
        {
            if (_linkage is null)
            {
                _linkage = new(Verdicts.Pairs, Input.Rows.Count, Search.Judge.Cut, Verdicts.Answers, _work);
                DecisionBinder.WarnOfOverruled(_linkage.Overruled, Input.Id, _work);
            }

            return _linkage;
        }
    }

    /// <summary>
    /// The rows that stand alone: an answer about a row holds for its repeats too, unless it parts two of them.
    /// </summary>
    public static HashSet<int> Parted(IEnumerable<Answer> answers, UInt128[] contents) =>
    [
        .. answers.Where(answer => !answer.IsSame && contents[answer.Row] == contents[answer.EarlierRow])
            .SelectMany(answer => new[] { answer.Row, answer.EarlierRow }),
    ];

    /// <summary>Replaces the answers, without judging any pair again.</summary>
    /// <param name="answers">About pairs of <see cref="Verdicts"/>.</param>
    public void Apply(IReadOnlyList<Answer> answers)
    {
        Verdicts.Apply(answers);
        _linkage = null;
    }

    /// <summary>The pairs worth asking about, best first.</summary>
    /// <param name="skipped">The keys of more pairs to leave out.</param>
    public IEnumerable<(Pair Pair, double Worth)> Questions(IEnumerable<ulong>? skipped = null) =>
        QuestionPicker.Pick(Verdicts, skipped);

    /// <summary>A row's compared values on one line.</summary>
    public string TextOf(int row)
    {
        (RowBatch batch, int at) = Input.Rows[row];
        IEnumerable<string> values =
            Search.Model.Compared.Select((_, column) => Search.Model.Cell(batch, at, column).Trim().ToString());
        return string.Concat(string.Join(" | ", values.Where(value => value.Length > 0))
            .Select(letter => char.IsControl(letter) ? ' ' : letter));
    }

    public bool AreGrouped(int row, int other) =>
        Input.FirstQuery is null && Linkage.RootOf(Distinct.StandIn(row)) == Linkage.RootOf(Distinct.StandIn(other));

    /// <summary>
    /// The run's last word on any two rows. Two rows of one group have at least the odds at which they came together.
    /// </summary>
    public Pair PairOf(int row, int other)
    {
        (int one, int two) = (Distinct.StandIn(row), Distinct.StandIn(other));
        ulong key = Pair.Key(Math.Max(one, two), Math.Min(one, two));
        Pair pair = one == two ? new(one, two, 1, FieldJudge.Sure)
            : Verdicts.IndexOf(key) is >= 0 and int at ? Verdicts.Pairs[at]
            : Verdicts.Teach(Vetoes.Cap(Search.Judged.PairOf(key)));
        bool isCarried = !Search.Judge.Accepts(pair.Judgement) && AreGrouped(row, other);
        return pair with
        {
            Row = row,
            EarlierRow = other,
            LogOdds = isCarried ? Math.Max(Linkage.LinkOf(one, two), Search.Judge.Cut) : pair.LogOdds,
        };
    }

    private List<Answer> AboutDistinctRows(List<Answer> answers) =>
    [
        .. answers.Select(answer =>
            Answer.Of(Distinct.StandIn(answer.Row), Distinct.StandIn(answer.EarlierRow), answer.IsSame, answer.Teaches))
            .Where(answer => answer.Row != answer.EarlierRow).Reverse().DistinctBy(answer => answer.Key).Reverse(),
    ];
}
