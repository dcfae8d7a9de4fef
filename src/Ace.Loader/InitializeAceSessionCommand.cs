using System.Management.Automation;
using System.Reflection;

namespace Ace.Loader;

/// <summary>
/// Readies the session for an import, and gives what is to be imported. Only the root script calls it. It is a cmdlet
/// because in a new process the same conditions and type names in a script cost about 50 ms of compiling.
/// </summary>
[Cmdlet(VerbsData.Initialize, "AceSession")]
[OutputType(typeof(Assembly), typeof(string))]
public sealed class InitializeAceSessionCommand : PSCmdlet, IModuleAssemblyInitializer
{
    private static int s_imports;

    /// <summary>Runs before the root script is read, so that the start profile covers that too.</summary>
    void IModuleAssemblyInitializer.OnImport() => _ = ModuleContext.Own;

    protected override void EndProcessing()
    {
        bool isFirstImport = Interlocked.Increment(ref s_imports) == 1;
        if (!isFirstImport || Array.Exists(AppDomain.CurrentDomain.GetAssemblies(), IsPester))
        {
            string script = Path.Combine(MyInvocation.PSScriptRoot, "Prepare-Session.ps1");
            InvokeCommand.InvokeScript("& $args[0]", script);
        }

        // To enumerate them itself, PowerShell would first compile a binder.
        foreach (Assembly assembly in ModuleContext.Own)
        {
            WriteObject(assembly);
        }

        // The type data names classes of those assemblies, so the main manifest, which is read first, cannot list it. It
        // has a folder of its own because Compress-PSResource takes any manifest beside the main one for the main one.
        WriteObject(Path.Combine(MyInvocation.PSScriptRoot, "formats", "Ace.Formats.psd1"));
    }

    private static bool IsPester(Assembly assembly) =>
        assembly.FullName?.StartsWith("Pester,", StringComparison.Ordinal) == true;
}
