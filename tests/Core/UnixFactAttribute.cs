namespace SignFull.Core.Tests;

/// <summary>A test that makes links or removes open files, which Windows does not let everyone do.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class UnixFactAttribute : FactAttribute
{
    public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "Needs a Unix file system." : null;

    /// <summary>Skips the test for root, whom no permission stops.</summary>
    public bool NeedsPermissions
    {
        get;
        set => (field, Skip) = (value, value && Environment.IsPrivilegedProcess ? "Needs an ordinary user." : Skip);
    }
}
