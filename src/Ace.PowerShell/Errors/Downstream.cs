using System.Management.Automation;
using System.Reflection;
using System.Runtime.ExceptionServices;

namespace Ace.PowerShell;

/// <summary>Why the commands after this one took no more output.</summary>
internal static class Downstream
{
    private const BindingFlags Hidden = BindingFlags.Instance | BindingFlags.NonPublic;

    /// <summary>
    /// False where they only had enough, as with Select-Object -First or break. PowerShell gives the first of those the
    /// same exception as a failure, and keeps the cause in a private field. Should that field ever go, nothing counts
    /// as a failure.
    /// </summary>
    public static bool HasFailed(Cmdlet command, Exception? stop = null)
    {
        ICommandRuntime runtime = command.CommandRuntime;
        object? pipeline = runtime.GetType().GetProperty("PipelineProcessor", Hidden)?.GetValue(runtime);
        var first =
            pipeline?.GetType().GetField("_firstTerminatingError", Hidden)?.GetValue(pipeline) as ExceptionDispatchInfo;
        Exception? cause = stop is null or PipelineStoppedException ? first?.SourceException : stop;
        return command.Stopping || cause is not (null or FlowControlException);
    }
}
