using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Loader;

namespace Ace.Loader;

/// <summary>
/// Keeps the module's assemblies apart from the session's, so that another module may load any version of the same
/// libraries.
/// </summary>
public sealed class ModuleContext : AssemblyLoadContext
{
    // One for the process, because runspaces share live models and so must share their types.
    private static readonly ModuleContext s_instance = new();

    private readonly string[] _folders;

    private ModuleContext()
        : base("Ace")
    {
        // Precompiled code fits one version of .NET on one platform. All others get the portable assemblies.
        string portable = Path.GetDirectoryName(typeof(ModuleContext).Assembly.Location)!;
        _folders =
        [
            Path.Combine(portable, $"net{Environment.Version.Major}.0-{RuntimeInformation.RuntimeIdentifier}"),
            portable,
        ];

        // For type data, which PowerShell may read on a thread that knows no imports, and for C# that a script compiles
        // against the core.
        Default.Resolving += (_, name) =>
            name.Name is "Ace.Core" or "Ace.PowerShell" ? LoadFromAssemblyName(name) : null;
        StartProfile.Begin(this, Path.Combine(portable, "Ace.Core.dll"));
    }

    /// <summary>
    /// The module's own assemblies. PowerShell sees the types of a private context only in assemblies that it has
    /// imported.
    /// </summary>
    public static Assembly[] Own =>
        [s_instance.LoadFromAssemblyName(new("Ace.Core")), s_instance.LoadFromAssemblyName(new("Ace.PowerShell"))];

    protected override Assembly? Load(AssemblyName assemblyName)
    {
        // A start profile asks for this assembly too, which the session has already.
        if (assemblyName.Name == "Ace.Loader")
        {
            return typeof(ModuleContext).Assembly;
        }

        foreach (string folder in _folders)
        {
            string path = Path.Combine(folder, $"{assemblyName.Name}.dll");
            if (File.Exists(path))
            {
                return LoadFromAssemblyPath(path);
            }
        }

        return null;
    }
}
