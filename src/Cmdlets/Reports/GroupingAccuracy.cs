using SignFull.Core.Evaluation;

namespace SignFull;

/// <summary>
/// How Find-NearDuplicate's groups at one setting do against the true entities, counted in pairs of rows.
/// </summary>
public sealed class GroupingAccuracy
{
    private readonly GroupingResult _result;

    internal GroupingAccuracy(GroupingResult result) => _result = result;

    /// <summary>Fields or Cosine.</summary>
    public string MatchBy => MinimumProbability is null ? "Cosine" : "Fields";

    /// <summary>Null by cosine.</summary>
    public double? MinimumProbability => _result.MinimumProbability;

    /// <summary>By fields, the one that matching by cosine would choose.</summary>
    public double Threshold => _result.Threshold;

    public double? Precision => _result.Pairs.Precision;

    public double? Recall => _result.Pairs.Recall;

    public double? F1 => _result.Pairs.F1;

    public long FoundPairCount => _result.Pairs.Found;

    public long CorrectPairCount => _result.Pairs.Right;

    public long TruePairCount => _result.Pairs.Expected;

    public int DuplicateCount => _result.DuplicateCount;

    public bool IsDefault => _result.IsDefault;

    /// <summary>The highest F1 by cosine or, if only fields were tried, by fields.</summary>
    public bool IsBest => _result.IsBest;

    /// <summary>The default, unless another setting does clearly better.</summary>
    public bool IsRecommended => _result.IsRecommended;
}
