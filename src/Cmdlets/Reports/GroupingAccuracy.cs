using SignFull.Core.Evaluation;

namespace SignFull;

/// <summary>How Find-NearDuplicate's groups at one threshold do against the true entities, counted in pairs of rows.</summary>
public sealed class GroupingAccuracy
{
    private readonly GroupingResult _result;

    internal GroupingAccuracy(GroupingResult result) => _result = result;

    public double Threshold => _result.Threshold;

    public double? Precision => _result.Pairs.Precision;

    public double? Recall => _result.Pairs.Recall;

    public double? F1 => _result.Pairs.F1;

    public long FoundPairCount => _result.Pairs.Found;

    public long CorrectPairCount => _result.Pairs.Right;

    public long TruePairCount => _result.Pairs.Expected;

    public int DuplicateCount => _result.DuplicateCount;

    public bool IsDefault => _result.IsDefault;

    public bool IsBest => _result.IsBest;
}
