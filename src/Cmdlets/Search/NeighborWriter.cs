using System.Management.Automation;
using SignFull.Core.Common;
using SignFull.Core.Records.Cells;

namespace SignFull.Cmdlets;

/// <summary>Writes results with their kept columns, renaming any whose name a result has already.</summary>
internal sealed class NeighborWriter(Action<object> write, Work work)
{
    private readonly HashSet<string> _warned = new(StringComparer.OrdinalIgnoreCase);
    private HashSet<string>? _ownNames;

    /// <param name="queryFile">Null unless the queries come from several files.</param>
    public void Write(Neighbor neighbor, IReadOnlyList<KeyValuePair<string, object?>> kept, string? queryFile)
    {
        var item = new PSObject(neighbor);
        for (int i = 0; i < kept.Count; i++)
        {
            (string name, object? value) = kept[i];
            _ownNames ??= new(neighbor.GetType().GetProperties().Select(property => property.Name), StringComparer.OrdinalIgnoreCase);
            bool clashes = _ownNames.Contains(name) || (queryFile is not null && name.Equals(RowObjects.SourceFile, StringComparison.OrdinalIgnoreCase));
            item.Properties.Add(new PSNoteProperty(clashes ? Rename(name, kept) : name, value), preValidated: true);
        }

        if (queryFile is not null)
        {
            item.Properties.Add(new PSNoteProperty(RowObjects.SourceFile, queryFile), preValidated: true);
        }

        write(item);
    }

    private string Rename(string name, IReadOnlyList<KeyValuePair<string, object?>> kept)
    {
        string renamed = ColumnSet.Displaced(name, kept.Select(column => column.Key));
        if (_warned.Add(name))
        {
            work.Warn($"A kept column is called '{name}', a name that the output uses. It comes out as '{renamed}'.");
        }

        return renamed;
    }
}
