using SignFull.Core.Matching;
using SignFull.Core.Matching.Decisions;

namespace SignFull.Core.Storage.Matching;

/// <summary>
/// Lets a store's model learn from answers about records that it has matched already, such as last night's.
/// </summary>
internal static class StoreTeacher
{
    /// <summary>Call it before the answers change any group.</summary>
    /// <param name="usesLinks">
    /// Whether to go by the odds on a pair's link, where it has one. They are the odds that were questioned,
    /// and had a row at hand and its rivals to go by.
    /// </param>
    public static void Teach(SketchStore store, IReadOnlyList<Answer> answers, RecordJudge judge, bool usesLinks = true)
    {
        if (answers.Count == 0 || store.Settings.Model is not { } model)
        {
            return;
        }

        Link? LinkFrom(int record, int keeper) =>
            usesLinks && store.Records[record].Link is { } link && link.Keeper == keeper ? link : null;
        Pair Untaught(Answer answer, Judgement direct)
        {
            var pair = Pair.Of(answer.Row, answer.EarlierRow, direct);
            float? linked = (LinkFrom(answer.Row, answer.EarlierRow) ?? LinkFrom(answer.EarlierRow,
                answer.Row))?.Judgement.LogOdds;
            return linked < FieldJudge.Sure
                ? pair with { LogOdds = linked.Value - model.Lessons.Correction(pair) }
                : pair;
        }

        Judgement[] judgements =
            judge.JudgeAll([.. answers.Select(answer => new RecordPair(answer.Row, answer.EarlierRow))]);
        Lessons lessons = Teacher.Teach([.. answers.Zip(judgements,
            (answer, direct) => (Untaught(answer, direct), answer.IsSame))], model.Lessons);
        store.Settings = store.Settings.Knowing(lessons);
    }
}
