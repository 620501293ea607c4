using SignFull.Core.Common;
using SignFull.Core.Records;

namespace SignFull.Core.Matching;

/// <summary>The choices of -MatchBy. Work folders save the names.</summary>
internal enum MatchMethod
{
    Fields,
    Cosine,
}

internal static class MatchMethods
{
    /// <summary>The method for rows of a kind: by default fields for text, and cosine for vectors.</summary>
    public static MatchMethod For(RowKind kind, MatchMethod? asked) => (kind, asked) switch
    {
        (RowKind.Text, _) => asked ?? MatchMethod.Fields,
        (_, MatchMethod.Fields) => throw new SignFullException(ErrorId.ConflictingParameters, Fault.Argument,
            "Matching by fields is for text, and these rows were read as vectors. "
            + "Add -As Text, or match them by cosine with -Threshold."),
        _ => MatchMethod.Cosine,
    };

    public static KeepRule DefaultKeep(this MatchMethod method) =>
        method == MatchMethod.Fields ? KeepRule.MostComplete : KeepRule.Typical;
}
