using SignFull.Core.Matching;
using SignFull.Core.Matching.Decisions;

namespace SignFull.Core.Tests.Matching;

public class TeacherTests
{
    private static Pair At(double chance, float crowd = 0) =>
        new(1, 0, 0.6, (float)Bits.FromProbability(chance)) { Crowd = crowd };

    private static (Pair, bool)[] Answers(Pair pair, int same, int different) =>
        [.. Enumerable.Repeat((pair, true), same), .. Enumerable.Repeat((pair, false), different)];

    [Fact]
    public void RefusalsInCrowdsDoNotPartPairsThatStandAlone()
    {
        (Pair crowded, Pair alone) = (At(0.6, crowd: 3), At(0.6));
        Lessons lessons = Teacher.Teach([.. Answers(crowded, 8, 32), .. Answers(alone, 7, 3)], Lessons.None);

        Assert.InRange(Bits.ToProbability(Verdicts.Teach(crowded, lessons).LogOdds), 0.1, 0.3);
        Assert.InRange(Bits.ToProbability(Verdicts.Teach(alone, lessons).LogOdds), 0.55, 0.75);
    }

    [Theory]
    [InlineData(0.999, 0.001, 0)]
    [InlineData(0.8, 0.2, 0.585)]
    [InlineData(0.5, 0.45, 1.2)]
    public void LeniencyIsTheOddsAgainstHalfTheExpectedF1(double taken, double left, double bits) => Assert.Equal(
        bits, Teacher.Leniency([.. Enumerable.Repeat(At(taken), 5000), .. Enumerable.Repeat(At(left), 5000)]), 0.01);

    [Fact]
    public void InADoubtfulFilePairsThatAreRightFourTimesInTenStayMatches()
    {
        Pair pair = At(0.55);
        float Taught(double leniency) =>
            Verdicts.Teach(pair, Teacher.Teach(Answers(pair, 20, 30), Lessons.None, leniency)).LogOdds;

        Assert.InRange(Taught(0), -0.8, -0.5);
        Assert.InRange(Taught(1), 0.2, 0.5);
    }
}
