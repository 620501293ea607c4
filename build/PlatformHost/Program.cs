// Usage: PlatformHost <PowerShell's folder> <folder of further assemblies> <script> [arguments]
// Under Wine pwsh.exe finds no console and ends, so the script runs in a runspace of this program.
using System.Management.Automation;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Loader;

var resolver = new AssemblyDependencyResolver(Path.Combine(args[0], "pwsh.dll"));
AssemblyLoadContext.Default.Resolving += (context, name) =>
    (resolver.ResolveAssemblyToPath(name) ?? Path.Combine(args[1], name.Name + ".dll")) is var path && File.Exists(path)
        ? context.LoadFromAssemblyPath(Path.GetFullPath(path))
        : null;
AssemblyLoadContext.Default.ResolvingUnmanagedDll += (_, name) =>
    resolver.ResolveUnmanagedDllToPath(name) is { } path ? NativeLibrary.Load(path) : 0;
return Run(args[2], args[3..]);

// PowerShell's types must not be needed before the resolver is in place.
[MethodImpl(MethodImplOptions.NoInlining)]
static int Run(string script, string[] arguments)
{
    using var shell = PowerShell.Create();
    shell.AddCommand(script).AddParameters(arguments);
    try
    {
        shell.Invoke();
        return 0;
    }
    catch (RuntimeException e)
    {
        Console.Error.WriteLine($"{e.ErrorRecord}\n{e.ErrorRecord.ScriptStackTrace}\n{e.InnerException}");
        return 1;
    }
}
