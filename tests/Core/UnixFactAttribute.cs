namespace SignFull.Core.Tests;

/// <summary>A test that makes links or removes open files, which Windows does not let everyone do.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class UnixFactAttribute : FactAttribute
{
    public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "Needs a Unix file system." : null;
}
