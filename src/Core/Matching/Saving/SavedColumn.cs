using System.Globalization;
using System.Text.Json.Serialization;
using SignFull.Core.Features.Text.Cleaning;
using SignFull.Core.Matching.Columns;
using SignFull.Core.Matching.Evidence;
using SignFull.Core.Matching.Scoring;

namespace SignFull.Core.Matching.Saving;

/// <summary>One column in a model's JSON. What does not apply to it is left out.</summary>
internal sealed record SavedColumn
{
    private static readonly Agreement[] Levels = Enum.GetValues<Agreement>()[1..];

    public required string Name { get; init; }

    public required ColumnKind Kind { get; init; }

    public required bool IsCompared { get; init; }

    public required string Reason { get; init; }

    public required double Weight { get; init; }

    public string[]? From { get; init; }

    public string[]? FromReference { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool MatchOn { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool DayFirst { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool MasksStamps { get; init; }

    public required float Bits { get; init; }

    public required float MeanWords { get; init; }

    public required float Fill { get; init; }

    public string[]? Fillers { get; init; }

    public string[]? BlankHashes { get; init; }

    public string[]? SentenceHashes { get; init; }

    public Dictionary<string, float>? AmongMatches { get; init; }

    public Dictionary<string, float>? AmongOthers { get; init; }

    public Dictionary<Agreement, double>? Lessons { get; init; }

    public static SavedColumn Of(MatchColumn column, MatchModel model, bool withFillers)
    {
        int at = Array.FindIndex(model.Compared, compared => ReferenceEquals(compared, column));
        int place = Array.IndexOf(model.PatternColumns, at);
        double Lesson(Agreement level) => place < 0 ? 0 : model.Lessons.Weights[Decisions.Lessons.TermOf(place, level)];
        return new()
        {
            Name = column.Name,
            Kind = column.Kind,
            IsCompared = column.IsCompared,
            Reason = column.Reason,
            Weight = column.Weight,
            From = column.Sources?.First,
            FromReference = column.Sources?.Reference,
            MatchOn = column.Settles,
            DayFirst = column.IsDayFirst,
            MasksStamps = column.Cleaning.DropsStamps,
            Bits = column.Bits,
            MeanWords = column.MeanWords,
            Fill = column.Fill,
            Fillers = withFillers && column.Fillers.Count > 0 ? [.. column.Fillers] : null,
            BlankHashes = ToText(column.Cleaning.Blanks),
            SentenceHashes = ToText(column.Cleaning.StockSentences),
            AmongMatches = at < 0 ? null : ToTable(model.Habits.Matches[at]),
            AmongOthers = at < 0 ? null : ToTable(model.Habits.Others[at]),
            Lessons = Levels.Any(level => Lesson(level) != 0)
                ? Levels.Where(level => Lesson(level) != 0).ToDictionary(level => level, Lesson)
                : null,
        };
    }

    public static ColumnHabits ToHabits(Dictionary<string, float>? table)
    {
        float Share(string name)
        {
            float share = table?.GetValueOrDefault(name) ?? 0;
            SavedModel.Require(share is > 0 and <= 1.001f);
            return share;
        }

        return new(
            [0, .. Levels.Select(level => Share($"{level}"))],
            Share(nameof(ColumnHabits.Likeness)),
            Share(nameof(ColumnHabits.Conflicts)));
    }

    public MatchColumn ToColumn()
    {
        SavedModel.Require(Weight is >= 0 and <= 1e6 && Bits >= 0 && MeanWords >= 0 && Fill is >= 0 and <= 1);
        var cleaning = new ColumnCleaning
        {
            IsIgnored = !IsCompared,
            DropsKnown = true,
            DropsStamps = MasksStamps,
            Blanks = ToKeys(BlankHashes),
            StockSentences = ToKeys(SentenceHashes),
        };
        return new(Name, Kind, cleaning)
        {
            Reason = Reason,
            Weight = Weight,
            Sources = From is null || FromReference is null ? null : new(From, FromReference),
            Settles = MatchOn,
            IsDayFirst = DayFirst,
            Bits = Bits,
            MeanWords = MeanWords,
            Fill = Fill,
            Fillers = Fillers ?? [],
        };
    }

    private static Dictionary<string, float> ToTable(ColumnHabits habits) =>
        new(Levels.Select(level => KeyValuePair.Create($"{level}", habits.Shares[(int)level])))
        {
            [nameof(habits.Likeness)] = habits.Likeness,
            [nameof(habits.Conflicts)] = habits.Conflicts,
        };

    private static string[]? ToText(IReadOnlySet<ulong> keys) =>
        keys.Count == 0 ? null : [.. keys.Order().Select(key => key.ToString("x16", CultureInfo.InvariantCulture))];

    private static HashSet<ulong> ToKeys(string[]? text) =>
        [.. (text ?? []).Select(key => ulong.Parse(key, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture))];
}
