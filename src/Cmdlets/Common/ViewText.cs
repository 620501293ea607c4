using System.ComponentModel;
using System.Management.Automation;

namespace SignFull;

/// <summary>
/// Text that a view shows for a row. The format file reads it by index, since ConstrainedLanguage
/// lets a script read properties of any type but call methods of only a few.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ViewText
{
    private readonly Func<PSObject, string> _text;

    internal ViewText(Func<PSObject, string> text) => _text = text;

    public string this[PSObject row] => _text(row);
}
