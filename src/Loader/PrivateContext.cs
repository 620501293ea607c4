using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Loader;

namespace SignFull.Loader;

/// <summary>Holds the core and its libraries, so that other modules may bring other versions of them.</summary>
internal sealed class PrivateContext(string folder) : AssemblyLoadContext("SignFull")
{
    private static readonly (string System, string Prefix, string Suffix) Native =
        OperatingSystem.IsWindows() ? ("win", "", ".dll")
        : OperatingSystem.IsMacOS() ? ("osx", "lib", ".dylib")
        : (RuntimeInformation.RuntimeIdentifier.Contains("musl", StringComparison.Ordinal) ? "linux-musl" : "linux", "lib", ".so");

    private static readonly string Platform = $"{Native.System}-{RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant()}";

    protected override Assembly? Load(AssemblyName assemblyName)
    {
        string portable = Path.Combine(folder, assemblyName.Name + ".dll");
        if (!File.Exists(portable))
        {
            return null;
        }

        string precompiled = Path.Combine(folder, "runtimes", Platform, "lib", assemblyName.Name + ".dll");
        return LoadFromAssemblyPath(File.Exists(precompiled) ? precompiled : portable);
    }

    protected override nint LoadUnmanagedDll(string unmanagedDllName)
    {
        string path = Path.Combine(folder, "runtimes", Platform, "native", Native.Prefix + unmanagedDllName + Native.Suffix);
        return File.Exists(path) ? LoadUnmanagedDllFromPath(path) : 0;
    }
}
