using System.Management.Automation;

namespace Ace.PowerShell;

/// <summary>Lines for the person at the screen, which are neither results nor warnings.</summary>
internal static class Notes
{
    private const string ShownByHost = "PSHOST";

    /// <summary>Writes to the information stream, as Write-Host does, so that it shows and no script captures it.</summary>
    /// <param name="command">The command.</param>
    /// <param name="note">One line.</param>
    /// <param name="isScheduled">A scheduler may mail whatever is printed, so it shows only at a terminal.</param>
    public static void WriteNote(this PSCmdlet command, string note, bool isScheduled = false)
    {
        bool isHidden =
            command.MyInvocation.BoundParameters.ContainsKey("InformationAction")
            || (isScheduled && Console.IsOutputRedirected);
        command.WriteInformation(new HostInformationMessage { Message = note }, isHidden ? [] : [ShownByHost]);
    }
}
