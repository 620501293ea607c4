using System.Collections.ObjectModel;
using System.Collections.Specialized;
using System.Management.Automation;
using SignFull.Core.Records.Cells;

namespace SignFull.Cmdlets;

/// <summary>
/// The property names and type names that a run of piped objects share. An object that is nothing but
/// these and simple values, as those of Import-Csv and Select-Object are, can be built again from its cells.
/// </summary>
internal sealed class PipedPattern : IRowPattern
{
    private readonly string[] _typeNames;
    private readonly ObjectTemplate _template;
    private readonly object?[] _values;

    private PipedPattern(string[] names, string[] typeNames)
    {
        (Names, _typeNames) = (names, typeNames);
        _template = new(names, typeNames);
        _values = new object?[names.Length];
    }

    public string[] Names { get; }

    /// <summary>Those of the object that <see cref="TryRead"/> last took.</summary>
    public ReadOnlySpan<object?> Values => _values;

    /// <summary>
    /// The pattern of an object, with its values read; null if no equal object could be
    /// built.
    /// </summary>
    /// <param name="names">
    /// Every property that the object shows, those of its type included.
    /// </param>
    public static PipedPattern? Of(PSObject item, List<string> names)
    {
        if (!ShellInternals.AreAvailable || !IsCustom(item) || !AreColumnNames(names))
        {
            return null;
        }

        // A deserialized object also remembers its text and its adapted members.
        var pattern = new PipedPattern([.. names], [.. ShellInternals.TypeNames(item)]);
        bool isDeserialized = Array.Exists(
            pattern._typeNames, name => name.StartsWith("Deserialized.", StringComparison.Ordinal));
        return !isDeserialized && pattern.TryRead(item) ? pattern : null;
    }

    /// <summary>Fills <see cref="Values"/> if the object is of this pattern.</summary>
    public bool TryRead(PSObject item)
    {
        if (!IsCustom(item) || !HasTypeNames(item))
        {
            return false;
        }

        int count = 0;
        OrderedDictionary members = ShellInternals.OwnMemberList(item);
        for (int i = 0; i < members.Count; i++)
        {
            var member = (PSMemberInfo)members[i]!;
            bool isExpected = count < Names.Length && member.GetType() == typeof(PSNoteProperty)
                && member.Name == Names[count];
            if (isExpected && member.Value is (null or string or ValueType))
            {
                _values[count++] = member.Value;
            }
            else if (!IsIntrinsic(member))
            {
                return false;
            }
        }

        return count == Names.Length;
    }

    public object Rebuild(CellTable table, int row) =>
        _template.Create(Array.ConvertAll(Names, name => table.Value(row, table.Columns.IndexOf(name.Trim()))));

    private static bool IsCustom(PSObject item) =>
        item.ImmediateBaseObject is PSCustomObject && item.GetType() == typeof(PSObject);

    /// <summary>PowerShell gives these to any object that is asked for its members.</summary>
    private static bool IsIntrinsic(PSMemberInfo member) =>
        member.Name is "psbase" or "psadapted" or "psextended" or "psobject" or "pstypenames";

    /// <summary>Whether each name, trimmed, is that of its column.</summary>
    private static bool AreColumnNames(List<string> names)
    {
        var seen = new HashSet<string>(StringComparer.OrdinalIgnoreCase) { "" };
        return names.TrueForAll(name => seen.Add(name.Trim()));
    }

    private bool HasTypeNames(PSObject item)
    {
        Collection<string> typeNames = ShellInternals.TypeNames(item);
        bool isSame = typeNames.Count == _typeNames.Length;
        for (int i = 0; isSame && i < _typeNames.Length; i++)
        {
            isSame = typeNames[i] == _typeNames[i];
        }

        return isSame;
    }
}
