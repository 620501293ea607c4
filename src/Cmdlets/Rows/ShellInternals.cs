using System.Collections.ObjectModel;
using System.Collections.Specialized;
using System.Management.Automation;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace SignFull.Cmdlets;

/// <summary>
/// Direct ways into a PSObject. The public ones copy every property to list them, and enter each new
/// object in two tables of weak references, which costs more than all the matching does. These are not
/// public, so they are tried once, and callers take the public way on a PowerShell that lacks them.
/// </summary>
internal static class ShellInternals
{
    private const string Assembly = ", System.Management.Automation";
    private const string TypeNameList =
        "System.Management.Automation.Runspaces.ConsolidatedString" + Assembly;
    private const string MemberList =
        "System.Management.Automation.PSMemberInfoInternalCollection`1[[System.Management.Automation.PSMemberInfo"
        + Assembly + "]]" + Assembly;

    private static PropertyInfo? _memberList;

    public static bool AreAvailable { get; } = Probe();

    /// <summary>
    /// The members that were added to this object, as opposed to its type. Not a copy.
    /// </summary>
    public static PSMemberInfoCollection<PSMemberInfo> OwnMembers(PSObject item) =>
        (PSMemberInfoCollection<PSMemberInfo>)GetInstanceMembers(item);

    /// <summary>
    /// The same members, to be read by position. Enumerating them the other way copies
    /// them first.
    /// </summary>
    public static OrderedDictionary OwnMemberList(PSObject item) =>
        (OrderedDictionary)_memberList!.GetValue(GetInstanceMembers(item))!;

    /// <summary>Not a copy, and not to be changed. This one works on any PowerShell.</summary>
    public static Collection<string> TypeNames(PSObject item) =>
        AreAvailable ? (Collection<string>)GetTypeNames(item) : item.TypeNames;

    /// <summary>
    /// Type names that objects can share, since PowerShell copies a read-only list before
    /// it changes it.
    /// </summary>
    public static object ShareTypeNames(IEnumerable<string> names) =>
        NewTypeNames(names, interned: true);

    /// <summary>An empty custom object, on any PowerShell.</summary>
    public static PSObject NewPlainObject(int memberCount) =>
        AreAvailable ? NewObject(memberCount) : new();

    /// <param name="typeNames">From <see cref="ShareTypeNames"/>.</param>
    public static PSObject NewObject(int memberCount, object typeNames)
    {
        PSObject item = NewObject(memberCount);
        SetTypeNames(item, typeNames);
        return item;
    }

    private static bool Probe()
    {
        try
        {
            object shared = ShareTypeNames(["Shared"]);
            PSObject item = NewObject(1, shared);
            OwnMembers(item).Add(new PSNoteProperty("Name", "value"), preValidated: true);
            _memberList = OwnMembers(item).GetType()
                .GetProperty("Members", BindingFlags.Instance | BindingFlags.NonPublic);
            OwnMemberList(item).Add("Direct", new PSNoteProperty("Direct", "written"));
            item.TypeNames.Add("Own");
            bool isShared = ((Collection<string>)GetTypeNames(item)).Count == 2
                && ((Collection<string>)shared).Count == 1;
            return isShared && OwnMemberList(item)[0] is PSNoteProperty
                && item.Properties["Name"]?.Value is "value"
                && item.Properties["direct"]?.Value is "written";
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            return false;
        }
    }

    [UnsafeAccessor(UnsafeAccessorKind.Constructor)]
    private static extern PSObject NewObject(int instanceMemberCapacity);

    [UnsafeAccessor(UnsafeAccessorKind.Constructor)]
    [return: UnsafeAccessorType(TypeNameList)]
    private static extern object NewTypeNames(IEnumerable<string> strings, bool interned);

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "get_InstanceMembers")]
    [return: UnsafeAccessorType(MemberList)]
    private static extern object GetInstanceMembers(PSObject item);

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "get_InternalTypeNames")]
    [return: UnsafeAccessorType(TypeNameList)]
    private static extern object GetTypeNames(PSObject item);

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "set_InternalTypeNames")]
    private static extern void SetTypeNames(PSObject item, [UnsafeAccessorType(TypeNameList)] object names);
}
