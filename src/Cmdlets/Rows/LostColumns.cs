using System.Management.Automation;
using SignFull.Core.Common;
using SignFull.Core.Records;
using SignFull.Core.Records.Cells;

namespace SignFull.Cmdlets;

/// <summary>
/// Warns if the first object of some output lacks columns that the input has, since
/// Export-Csv would drop them.
/// </summary>
internal sealed class LostColumns(Work work)
{
    private bool _isChecked;

    public void CheckFirst(PSObject item, RowBatch batch)
    {
        if (_isChecked)
        {
            return;
        }

        List<string> names = [ColumnSet.BareName];
        if (!ShellValues.IsBare(item.BaseObject))
        {
            ShellValues.ReadColumns(item, names, []);
        }

        CheckFirst(names, batch);
    }

    public void CheckFirst(IReadOnlyList<string> names, RowBatch batch)
    {
        if (!_isChecked && RowObjects.Lacking(names, batch) is [_, ..] lacking)
        {
            work.Warn($"The first row that comes out lacks {ColumnSet.List(lacking)}, which other rows have, and "
                + "Export-Csv writes only the columns of the first. "
                + "List the columns with Select-Object, or export as JSON.");
        }

        _isChecked = true;
    }
}
