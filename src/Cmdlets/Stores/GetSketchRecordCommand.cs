using System.Management.Automation;
using SignFull.Core.Records.Cells;
using SignFull.Core.Storage;
using SignFull.Core.Storage.Files;

namespace SignFull.Cmdlets;

[Cmdlet(VerbsCommon.Get, "SketchRecord")]
[OutputType(RecordType)]
public sealed class GetSketchRecordCommand : RecordCmdlet
{
    private const string RecordType = "SignFull.SketchRecord";

    private protected override void End()
    {
        (SketchStore store, IEnumerable<int> indices) =
            StoreReader.Read(ResolveFile(Store), Work, store => (store, Fetch(store)));
        List<string> names = PropertyNames(store.Settings.KeptColumns);
        foreach (int index in indices)
        {
            StoredRecord record = store.Records[index];
            string keeperId = record.Link is { } link ? store.Records[link.Keeper].Id : record.Id;
            string?[] values = [record.Id, keeperId, .. record.Kept];
            var item = new PSObject();
            for (int i = 0; i < values.Length; i++)
            {
                item.Properties.Add(new PSNoteProperty(names[i], values[i]), preValidated: true);
            }

            item.TypeNames.Insert(0, RecordType);
            WriteObject(item);
        }
    }

    /// <summary>Reads the records and their keepers now, since the file is closed before any is written.</summary>
    private IEnumerable<int> Fetch(SketchStore store)
    {
        if (!NamesRecords)
        {
            store.Records.FetchAll(Work);
            return store.Records.Indices();
        }

        Dictionary<string, int> found = Find(store, out string[] ids);
        store.Records.Fetch(found.Values.Where(index => index >= 0).Select(store.Records.KeeperOf), Work);
        return Known(ids, found);
    }

    private List<string> PropertyNames(IReadOnlyList<string> kept)
    {
        List<string> names = ["Id", "KeeperId"];
        foreach (string column in kept)
        {
            bool clashes = names.Contains(column, StringComparer.OrdinalIgnoreCase);
            names.Add(clashes ? ColumnSet.Displaced(column, names.Concat(kept)) : column);
            if (clashes)
            {
                Work.Warn($"The store keeps a column '{column}', a name that the output uses. "
                    + $"It comes out as '{names[^1]}'.");
            }
        }

        return names;
    }
}
