using System.Management.Automation;
using System.Runtime.Loader;

namespace SignFull.Loader;

/// <summary>
/// Points requests for the core at the private context. It has an assembly of its own because
/// PowerShell loads the cmdlet types, which need the core, before it runs any code beside them.
/// </summary>
public sealed class ModuleInitializer : IModuleAssemblyInitializer
{
    // Never undone: assemblies outlive Remove-Module, and other runspaces may still be using them.
    private static readonly Lazy<PrivateContext> Context = new(() =>
    {
        string bin = Path.GetDirectoryName(typeof(ModuleInitializer).Assembly.Location)!;
        var context = new PrivateContext(Path.Combine(bin, "Dependencies"));
        AssemblyLoadContext.Default.Resolving += (_, name) => name.Name == "SignFull.Core" ? context.LoadFromAssemblyName(name) : null;
        return context;
    });

    public void OnImport() => _ = Context.Value;
}
