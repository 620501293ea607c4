using SignFull.Core.Features;
using SignFull.Core.Matching.Columns;
using SignFull.Core.Matching.Decisions;
using SignFull.Core.Matching.Evidence;
using SignFull.Core.Matching.Scoring;

namespace SignFull.Core.Matching.Saving;

/// <summary>The top of a model's JSON.</summary>
internal sealed record SavedModel
{
    public required int Format { get; init; }

    public required long RowCount { get; init; }

    public required bool IsJoin { get; init; }

    public required double Radius { get; init; }

    public required float MatchRate { get; init; }

    public required float Partners { get; init; }

    public required float MatchCosine { get; init; }

    public required float OtherCosine { get; init; }

    public required float Threshold { get; init; }

    public required float[] Scores { get; init; }

    public required int AnswerCount { get; init; }

    /// <summary>Those that are about no one column.</summary>
    public required Dictionary<string, double> Lessons { get; init; }

    public required SavedColumn[] Columns { get; init; }

    public required byte[] WordCounts { get; init; }

    public required byte[] Features { get; init; }

    private static string[] LessonNames =>
        ["Always", "OddsSlope", "CosineSlope", "CrowdSlope", .. Enum.GetNames<Trait>()];

    public static SavedModel Of(MatchModel model, bool withFillers) => new()
    {
        Format = ModelFormat.Version,
        RowCount = model.Habits.RowCount,
        IsJoin = model.Habits.IsJoin,
        Radius = model.Radius,
        MatchRate = model.Habits.Rate,
        Partners = model.Habits.Partners,
        MatchCosine = model.Habits.MatchCosine,
        OtherCosine = model.Habits.OtherCosine,
        Threshold = model.Habits.Threshold,
        Scores = model.Habits.Scores,
        AnswerCount = model.Lessons.AnswerCount,
        Lessons = LessonNames.Zip(model.Lessons.Weights).Where(lesson => lesson.Second != 0).ToDictionary(),
        Columns = [.. model.Columns.Select(column => SavedColumn.Of(column, model, withFillers))],
        WordCounts = ToBytes(model.Vocabulary.Write),
        Features = ToBytes(model.Features.Write),
    };

    public static void Require(bool holds) =>
        _ = holds ? 0 : throw new InvalidDataException("A saved value is out of range.");

    public MatchModel ToModel()
    {
        SavedColumn[] compared = Array.FindAll(Columns, column => column.IsCompared);
        FeatureMap features = FeatureMap.Read(new BinaryReader(new MemoryStream(Features)));
        Require(Format == ModelFormat.Version);
        Require(compared.Length > 0 && features.Layout?.Columns?.Count == Columns.Length);
        Require(RowCount >= 0 && Radius is > 0 and < 1 && MatchRate > 0 && Partners > 0 && AnswerCount >= 0);
        Require(Scores.Length == FileHabits.ScoreCount);
        var habits = new FileHabits
        {
            RowCount = RowCount,
            IsJoin = IsJoin,
            Rate = MatchRate,
            Partners = Partners,
            MatchCosine = MatchCosine,
            OtherCosine = OtherCosine,
            Threshold = Threshold,
            Scores = Scores,
            Matches = Array.ConvertAll(compared, column => SavedColumn.ToHabits(column.AmongMatches)),
            Others = Array.ConvertAll(compared, column => SavedColumn.ToHabits(column.AmongOthers)),
        };
        Vocabulary vocabulary = Vocabulary.Read(new BinaryReader(new MemoryStream(WordCounts)));
        var columns = Array.ConvertAll(Columns, column => column.ToColumn());
        var model = new MatchModel(columns, vocabulary, features, habits) { Radius = Radius };

        double[] weights = new double[Decisions.Lessons.Count];
        Array.ConvertAll(LessonNames, name => Lessons.GetValueOrDefault(name)).CopyTo(weights, 0);
        foreach ((int place, int column) in model.PatternColumns.Index())
        {
            foreach ((Agreement agreement, double bits) in compared[column].Lessons ?? [])
            {
                weights[Decisions.Lessons.TermOf(place, agreement)] = bits;
            }
        }

        return model.With(new(weights, AnswerCount));
    }

    private static byte[] ToBytes(Action<BinaryWriter> write)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        write(writer);
        return stream.ToArray();
    }
}
