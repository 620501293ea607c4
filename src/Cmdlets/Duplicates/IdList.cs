using System.Collections.ObjectModel;
using SignFull.Core.Matching.Grouping;

namespace SignFull;

/// <summary>
/// The ids of the rows in a merged record, the keeper's first.
/// As text, as in a CSV file, they are joined by semicolons.
/// </summary>
public sealed class IdList : ReadOnlyCollection<string>
{
    internal IdList(string[] ids)
        : base(ids)
    {
    }

    public override string ToString() => string.Join(RecordMerger.Separator, this);
}
