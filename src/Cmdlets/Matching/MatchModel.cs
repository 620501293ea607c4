using SignFull.Core.Matching;
using SignFull.Core.Matching.Saving;
using CoreModel = SignFull.Core.Matching.MatchModel;

namespace SignFull;

/// <summary>What was fitted to some rows for matching them by fields.</summary>
public sealed class MatchModel
{
    private readonly Lazy<CoreModel> _core;

    internal MatchModel(CoreModel core, IReadOnlyList<ColumnUse>? columns = null) =>
        (_core, Uses) = (new(core), columns);

    /// <summary>One that is read when first asked for, because an error during binding would lose its id.</summary>
    internal MatchModel(Func<CoreModel> read) => _core = new(read);

    public MatchModelColumn[] Columns =>
        field ??= [.. (Uses ?? ColumnUse.Of(Core)).Select(column => new MatchModelColumn(column))];

    /// <summary>How many rows it was fitted on.</summary>
    public long RowCount => Core.Habits.RowCount;

    /// <summary>How many answers it has learned from.</summary>
    public int AnswerCount => Core.Lessons.AnswerCount;

    public bool IsJoin => Core.Habits.IsJoin;

    /// <summary>The whole model, as Export-MatchModel writes it. It lets a deserialized copy be used.</summary>
    public string Json => System.Text.Encoding.UTF8.GetString(ModelFormat.Write(Core));

    internal CoreModel Core => _core.Value;

    private IReadOnlyList<ColumnUse>? Uses { get; }

    public override string ToString() => string.Join("; ", ColumnUse.Describe(Uses ?? ColumnUse.Of(Core)));
}
