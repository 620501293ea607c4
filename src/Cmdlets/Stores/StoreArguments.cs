using SignFull.Core.Records;
using SignFull.Core.Storage.Files;

namespace SignFull.Cmdlets;

/// <summary>What the parameters that several store cmdlets share have in common.</summary>
internal static class StoreArguments
{
    public const int DefaultTimeoutSeconds = Patience.DefaultSeconds;

    public static IEnumerable<string> KeptColumns(RowBatch batch, string[] keepProperty) =>
        keepProperty.SelectMany(pattern => CarriedColumns.Matching(batch, pattern)).Select(batch.NameOf);
}
