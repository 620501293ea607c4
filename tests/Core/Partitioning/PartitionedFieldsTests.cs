using SignFull.Core.Common;
using SignFull.Core.Matching;
using SignFull.Core.Matching.Candidates;
using SignFull.Core.Matching.Decisions;
using SignFull.Core.Matching.Grouping;
using SignFull.Core.Matching.Saving;
using SignFull.Core.Partitioning;
using SignFull.Core.Partitioning.Stages;
using SignFull.Core.Records;
using SignFull.Core.Tests.Matching;

namespace SignFull.Core.Tests.Partitioning;

public sealed class PartitionedFieldsTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(null)]
    [InlineData("Typical")]
    [InlineData("Last")]
    public void AScanGivesTheVeryAnswersOfOneMachine(string? keep)
    {
        KeepRule? rule = keep is null ? null : Enum.Parse<KeepRule>(keep);
        WorkFolder folder = _scratch.Run(People(300, files: 3) with { Keep = rule }, taskCount: 2);

        AssertAsOneMachine(folder);
        Assert.InRange(Scratch.Tally(folder).DuplicateCount, 100, 300);
    }

    [Fact]
    public void TheModelIsThatOfOneMachineHoweverManyRoundsItsSampleTakes()
    {
        // More distinct rows than the sample holds.
        WorkFolder folder = _scratch.Run(People(1900, files: 2), last: Stage.Threshold);
        MatchModel draft = FitStage.ReadDraft(folder);
        var finder = new NeighborFinder(
            new(folder, 0, null!, new Work()), SketchStage.FieldSigns, TextForm.Judged(folder), draft.Features)
        {
            RoundRows = 1100,
        };

        byte[] expected =
            ModelFormat.Write(new FieldSearch(MatchInput.Of(Scratch.Rows(folder)), folder.Options, new Work()).Model);
        Assert.Equal(expected, ModelFormat.Write(ThresholdStage.ReadModel(folder)));
        Assert.Equal(expected, ModelFormat.Write(finder.Finish(draft)));
    }

    [Fact]
    public void RoutesFindWhatAScanDoesHoweverTheWorkIsDivided()
    {
        WorkFolder one = _scratch.Run(People(500, files: 1) with { SharedRows = 0, PartitionCount = 1 }, threads: 1);
        WorkFolder many = _scratch.Run(People(500, files: 4) with { SharedRows = 0, PartitionCount = 5 }, taskCount: 3);

        Assert.False(ThresholdStage.ReadPlan(many).IsShared);
        Assert.Equal(Scratch.Column(one, Groups.ProbabilityColumn), Scratch.Column(many, Groups.ProbabilityColumn));
        int differing =
            Alone(many).Group().Keeper.Zip(Scratch.Keepers(many)).Count(keepers => keepers.First != keepers.Second);
        Assert.InRange(differing, 0, Scratch.Tally(many).DuplicateCount / 50);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(int.MaxValue)]
    public void TasksThatShareASearchProposeItsPairsBetweenThem(int alwaysScanRows)
    {
        var rows = SampleRows.Text(families: 100, size: 3, seed: 1);
        var sketched = new SketchedRows(rows.Table, rows.Matrix, [], withSymbols: true, new Work());
        var options = new DedupOptions { AlwaysScanRows = alwaysScanRows };
        List<ulong> Find(Predicate<int> owns) =>
            new CandidateFinder(sketched, RowKind.Text, options, new Work()) { Owns = owns }
                .Find([.. Enumerable.Range(0, rows.Table.Count)], 0.5).Pairs;

        (List<ulong> all, List<ulong> later) = (Find(_ => true), Find(row => row >= 100));
        Assert.Equal(all, Find(row => row < 100).Union(later).Order());
        Assert.InRange(later.Count, 0, all.Count - 1);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(MatchModel.ScanRows)]
    public void AKeyOrAnAnswerJoinsRowsThatShareNothingElse(int sharedRows)
    {
        string[] more =
            ["Zebedee Quux,1 Far Lane,Oz,zq@example.org", "Wilhelmina Vog,77 Near Court,Ys,ZQ@example.org",
                "Kk Jj,,,", "Pp Ww,,,"];
        SearchSettings settings = People(100, files: 2, more) with
        {
            SharedRows = sharedRows,
            MatchOn = ["Email"],
            Decision = [new("3", "4", IsSame: true)],
        };

        int[] keepers = Scratch.Keepers(_scratch.Run(settings));
        Assert.Equal(keepers[0], keepers[1]);
        Assert.Equal(keepers[2], keepers[3]);
        Assert.NotEqual(keepers[0], keepers[2]);
    }

    [Fact]
    public void AnswersBindRepeatsAndTeachAsOnOneMachine()
    {
        const string Ann = "Annika Lind,4 Mill Road,Bath,al@example.org",
            Bob = "Robert Stone,9 High Street,York,rs@example.org";
        Decision[] answers =
        [
            new("2", "1", IsSame: false),
            new("4", "6", IsSame: true) { KeepsOther = true },
            new("7", "20", IsSame: true),
            new("nobody", "1", IsSame: true),
        ];
        SearchSettings people = People(200, files: 3, Ann, Ann, Ann, Bob, Bob, "Zed Other,1 Low Lane,Ely,", ",,,");
        WorkFolder folder = _scratch.Run(people with { Decision = answers });

        AssertAsOneMachine(folder);
        int[] keepers = Scratch.Keepers(folder);
        Assert.NotEqual(keepers[0], keepers[1]);
        Assert.Equal([5, 5, 5], keepers[3..6]);
        Assert.Contains("'nobody'", Assert.Single(StageRunner.Notices(folder, Stage.Group, new Work())).Message,
            StringComparison.Ordinal);
    }

    private static FieldDeduplicator Alone(WorkFolder folder) =>
        new(new FieldRun(MatchInput.Of(Scratch.Rows(folder)), folder.Options, new Work()), folder.Options, new Work());

    private static void AssertAsOneMachine(WorkFolder folder)
    {
        FieldDeduplicator alone = Alone(folder);
        Groups groups = alone.Group();
        Assert.Equal(groups.Keeper, Scratch.Keepers(folder));
        Assert.Equal(groups.Similarity, Scratch.Column(folder, "Similarity"));
        Assert.Equal(groups.Probability!, Scratch.Column(folder, Groups.ProbabilityColumn));
        Assert.Equal(alone.Threshold, Scratch.Tally(folder).Threshold);
    }

    // Some of them twice, some mistyped, and some with a value left out.
    private SearchSettings People(int count, int files, params string[] first)
    {
        var random = new Random(count);
        string Syllable() => random.GetString("bdfgklmnprst", 1) + random.GetString("aeiou", 1);
        string Word() => Syllable() + Syllable() + Syllable();
        string[] towns = [.. Enumerable.Range(0, 20).Select(_ => Word())];
        List<string> lines = [];
        for (int person = 0; person < count; person++)
        {
            (string given, string family, string street) = (Word(), Word(), $"{random.Next(1, 200)} {Word()} Road");
            (string town, string email) = (towns[random.Next(towns.Length)], $"{given}.{family}@example.com");
            string line = $"{given} {family},{street},{town},{email}";
            lines.Add(line);
            lines.AddRange(random.Next(8) == 0 ? [line] : []);
            lines.AddRange(random.Next(4) == 0 ? [$"{given} {family.Remove(random.Next(6), 1)},{street},{town},"] : []);
            lines.AddRange(random.Next(6) == 0 ? [$"{given} {family},,{town},{email}"] : []);
        }

        string[] shuffled = [.. lines];
        random.Shuffle(shuffled);
        SearchSettings input = _scratch.Input([.. first, .. shuffled], files);
        return input with { MatchBy = null, Header = ["Name", "Street", "Town", "Email"] };
    }
}
