using System.Management.Automation;
using Ace.Incidents;

namespace Ace.PowerShell.Commands;

/// <summary>The settings that New-AceMonitor and Find-AceIncident share.</summary>
internal interface IMonitorParameters
{
    string? Session { get; }

    string[] GroupBy { get; }

    string? TimeProperty { get; }

    TimeZoneInfo? TimeZone { get; }

    int? MinSeverity { get; }

    string[] Ignore { get; }

    string[] IgnorePath { get; }

    MonitorOptions ToOptions() =>
        new()
        {
            Session = Session,
            GroupBy = GroupBy,
            TimeProperty = TimeProperty,
            TimeZone = TimeZone,
            MinSeverity = MinSeverity ?? Severity.Usual,
        };

    /// <summary>A file that is missing or wrong ends the script: to go on would page people, or hide what it should not.</summary>
    List<IgnoreRule> ToRules(PSCmdlet command)
    {
        List<IgnoreRule> rules = [.. Ignore.Where(match => match.Length > 0).Select(match => new IgnoreRule(match))];
        foreach (string path in IgnorePath)
        {
            try
            {
                rules.AddRange(
                    IgnoreFile.Parse(path, File.ReadLines(command.GetUnresolvedProviderPathFromPSPath(path)))
                );
            }
            catch (Exception fault) when (fault is FormatException or IOException or UnauthorizedAccessException)
            {
                throw command.EndScript(Errors.BadIgnoreFile(path, fault));
            }
        }

        return rules;
    }
}
