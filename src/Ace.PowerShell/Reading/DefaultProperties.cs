using System.Management.Automation;

namespace Ace.PowerShell.Reading;

/// <summary>Which of an object's properties describe the thing itself, for when the user names none.</summary>
internal static class DefaultProperties
{
    // These types have dozens of properties that repeat one another, throw, or ask the system anew each time.
    private static readonly (string Type, HashSet<string> Names)[] s_chosen =
    [
        (
            "System.Diagnostics.Process",
            ["ProcessName", "UserName", "CPU", "WorkingSet64", "PrivateMemorySize64", "HandleCount", "BasePriority"]
        ),
        ("System.IO.FileSystemInfo", ["Name", "Extension", "Length", "Attributes", "UnixMode", "LastWriteTime"]),
        (
            "System.Diagnostics.Eventing.Reader.EventRecord",
            ["TimeCreated", "LogName", "ProviderName", "Id", "Level", "MachineName", "Message"]
        ),
        (
            "System.Diagnostics.EventLogEntry",
            ["TimeGenerated", "Source", "InstanceId", "EntryType", "MachineName", "Message"]
        ),
        ("Microsoft.PowerShell.Commands.GetCounter.PerformanceCounterSample", ["Timestamp", "Path", "CookedValue"]),
    ];

    /// <summary>The properties worth reading, or null for all of them.</summary>
    public static HashSet<string>? For(PSObject value)
    {
        foreach (string typeName in value.TypeNames)
        {
            foreach ((string type, HashSet<string> names) in s_chosen)
            {
                if (IsLiveOrDeserialized(typeName, type))
                {
                    return names;
                }
            }
        }

        return null;
    }

    private static bool IsLiveOrDeserialized(string typeName, string type) =>
        typeName.EndsWith(type, StringComparison.Ordinal) && typeName.AsSpan()[..^type.Length] is "" or "Deserialized.";
}
