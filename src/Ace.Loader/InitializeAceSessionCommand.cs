using System.Management.Automation;
using System.Reflection;

namespace Ace.Loader;

/// <summary>
/// Readies the session for an import, and gives the assemblies to import. Only the root script calls it. It is a cmdlet
/// because in a new process the same conditions and type names in a script cost about 50 ms of compiling.
/// </summary>
[Cmdlet(VerbsData.Initialize, "AceSession")]
[OutputType(typeof(Assembly))]
public sealed class InitializeAceSessionCommand : PSCmdlet, IModuleAssemblyInitializer
{
    private static int s_imports;

    /// <summary>Runs before the type data is read, which needs the context, and so starts the profile early too.</summary>
    void IModuleAssemblyInitializer.OnImport() => _ = ModuleContext.Own;

    protected override void EndProcessing()
    {
        bool isFirstImport = Interlocked.Increment(ref s_imports) == 1;
        if (!isFirstImport || Array.Exists(AppDomain.CurrentDomain.GetAssemblies(), IsPester))
        {
            string script = Path.Combine(MyInvocation.PSScriptRoot, "Prepare-Session.ps1");
            InvokeCommand.InvokeScript("& $args[0]", script);
        }

        WriteObject(ModuleContext.Own, enumerateCollection: true);
    }

    private static bool IsPester(Assembly assembly) =>
        assembly.FullName?.StartsWith("Pester,", StringComparison.Ordinal) == true;
}
