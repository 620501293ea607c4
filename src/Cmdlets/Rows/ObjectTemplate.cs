using System.Collections.Specialized;
using System.Management.Automation;

namespace SignFull.Cmdlets;

/// <summary>
/// Makes many custom objects with the same property names and type names, cheaply.
/// </summary>
/// <param name="names">Distinct in any case, and none empty.</param>
internal sealed class ObjectTemplate(string[] names, string[] typeNames)
{
    private object? _sharedTypeNames;

    /// <summary>The type names of a plain custom object.</summary>
    public static string[] PlainType { get; } =
        [typeof(PSCustomObject).FullName!, typeof(object).FullName!];

    public string[] Names => names;

    public PSObject Create(ReadOnlySpan<object?> values)
    {
        if (_sharedTypeNames is null)
        {
            // The first goes the public way, which tells PowerShell's binders that objects may have these names.
            _sharedTypeNames = ShellInternals.AreAvailable
                ? ShellInternals.ShareTypeNames(typeNames)
                : null;
            return CreateInPublic(values);
        }

        PSObject item = ShellInternals.NewObject(names.Length, _sharedTypeNames);
        OrderedDictionary members = ShellInternals.OwnMemberList(item);
        for (int i = 0; i < names.Length; i++)
        {
            members.Add(names[i], new PSNoteProperty(names[i], values[i]));
        }

        return item;
    }

    private PSObject CreateInPublic(ReadOnlySpan<object?> values)
    {
        var item = new PSObject();
        for (int i = 0; i < names.Length; i++)
        {
            item.Properties.Add(new PSNoteProperty(names[i], values[i]), preValidated: true);
        }

        item.TypeNames.Clear();
        Array.ForEach(typeNames, item.TypeNames.Add);
        return item;
    }
}
