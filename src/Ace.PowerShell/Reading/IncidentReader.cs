using System.Collections;
using System.Globalization;
using System.Management.Automation;
using Ace.Alerts;
using Ace.Common;
using Ace.Incidents;

namespace Ace.PowerShell.Reading;

/// <summary>Reads incidents by their properties' names, so that those from a job, a remote session or JSON do as well.</summary>
internal static class IncidentReader
{
    private const int LongestText = 1000;

    /// <summary>The items of a list, or the thing itself.</summary>
    public static IEnumerable<PSObject> Each(PSObject? given) =>
        given switch
        {
            null => [],
            { BaseObject: IList items } => items.OfType<object>().Select(PSObject.AsPSObject),
            _ => [given],
        };

    /// <summary>A copy, with the host that it came from among its hosts. Null for what is no incident.</summary>
    public static IncidentResult? Read(PSObject given)
    {
        try
        {
            bool isIncident =
                Get<string?>(given, "Id") is [_, ..]
                && Get<string?>(given, "Title") is [_, ..]
                && Get<int?>(given, "Severity") is not null;
            return isIncident ? Copy(given) : null;
        }
        catch (PSInvalidCastException)
        {
            return null;
        }
    }

    public static IncidentFacts FactsOf(IncidentResult incident, bool showsSecrets)
    {
        return new(Safe(incident.Id), incident.Severity, incident.State, Safe(incident.Title), Safe(incident.Reason))
        {
            Kind = incident.Kind,
            Start = incident.Start,
            End = incident.End,
            Occurrences = incident.Occurrences,
            Place = PlaceOf(incident.Path, incident.LineNumber),
            Line = Safe(incident.Summary),
            Hosts = incident.Hosts,
            NewHosts = incident.NewHosts.ToHashSet(),
            EndedHosts = incident.EndedHosts.ToHashSet(),
            Keys = Array.ConvertAll(incident.Keys, Safe),
            Findings = Array.ConvertAll(incident.Findings, finding => new FindingFacts(
                Safe(finding.Title),
                Safe(finding.Reason),
                PlaceOf(finding.Path, finding.LineNumber),
                Safe(finding.Summary),
                finding.Start,
                finding.Chart
            )),
            IsFromStream = incident.RaisedIndex is not null,
            Volume = incident.Volume,
        };

        string Safe(string text) => showsSecrets ? text : Secrets.Hide(text);
    }

    /// <summary>The path may be another platform's.</summary>
    private static string PlaceOf(string? path, long? line) =>
        path is null
            ? ""
            : Wording.Printable(
                string.Create(CultureInfo.InvariantCulture, $"{path.Split('/', '\\')[^1]}:{line}"),
                200
            );

    private static IncidentResult Copy(PSObject given)
    {
        string[] hosts = Get<string[]?>(given, nameof(IncidentResult.Hosts)) ?? [];
        return new()
        {
            Id = Text(given, nameof(IncidentResult.Id)),
            Severity = Get<int>(given, nameof(IncidentResult.Severity)),
            State = Get<IncidentState?>(given, nameof(IncidentResult.State)) ?? IncidentState.Ongoing,
            Kind = Get<FindingKind?>(given, nameof(IncidentResult.Kind)) ?? default,
            Title = Text(given, nameof(IncidentResult.Title)),
            Reason = Text(given, nameof(IncidentResult.Reason)),
            Start = Time(given, nameof(IncidentResult.Start)),
            End = Time(given, nameof(IncidentResult.End)),
            Occurrences = Get<long>(given, nameof(IncidentResult.Occurrences)),
            Spells = Get<int?>(given, nameof(IncidentResult.Spells)) ?? 1,
            Path = OptionalText(given, nameof(IncidentResult.Path)),
            LineNumber = Get<long?>(given, nameof(IncidentResult.LineNumber)),
            Index = Get<long>(given, nameof(IncidentResult.Index)),
            Summary = Text(given, nameof(IncidentResult.Summary)),
            InputObject = Get<PSObject?>(given, nameof(IncidentResult.InputObject)),
            Keys = Get<string[]?>(given, nameof(IncidentResult.Keys)) ?? [],
            Findings = [.. Each(Get<PSObject?>(given, nameof(IncidentResult.Findings))).Select(CopyFinding)],
            RaisedIndex = Get<long?>(given, nameof(IncidentResult.RaisedIndex)),
            Hosts = hosts.Length == 0 && OptionalText(given, "PSComputerName") is { } host ? [host] : hosts,
            NewHosts = Get<string[]?>(given, nameof(IncidentResult.NewHosts)) ?? [],
            EndedHosts = Get<string[]?>(given, nameof(IncidentResult.EndedHosts)) ?? [],
            Volume = OptionalText(given, nameof(IncidentResult.Volume)),
        };
    }

    /// <summary>Serialised too shallowly, a finding is only its title.</summary>
    private static FindingResult CopyFinding(PSObject given) =>
        new()
        {
            Id = Text(given, nameof(FindingResult.Id)),
            Severity = Get<int>(given, nameof(FindingResult.Severity)),
            Kind = Get<FindingKind?>(given, nameof(FindingResult.Kind)) ?? default,
            Title = given.BaseObject is string title
                ? Wording.Printable(title, LongestText)
                : Text(given, nameof(FindingResult.Title)),
            Reason = Text(given, nameof(FindingResult.Reason)),
            Pattern = OptionalText(given, nameof(FindingResult.Pattern)),
            Field = OptionalText(given, nameof(FindingResult.Field)),
            Start = Time(given, nameof(FindingResult.Start)),
            End = Time(given, nameof(FindingResult.End)),
            Occurrences = Get<long>(given, nameof(FindingResult.Occurrences)),
            Path = OptionalText(given, nameof(FindingResult.Path)),
            LineNumber = Get<long?>(given, nameof(FindingResult.LineNumber)),
            Summary = Text(given, nameof(FindingResult.Summary)),
            Chart = OptionalText(given, nameof(FindingResult.Chart)),
        };

    private static T Get<T>(PSObject given, string name) =>
        LanguagePrimitives.ConvertTo<T>(given.Properties[name]?.Value);

    // Another host is not trusted to have made its text safe to print.
    private static string Text(PSObject given, string name) =>
        Wording.Printable(Get<string?>(given, name), LongestText);

    private static string? OptionalText(PSObject given, string name) =>
        Get<string?>(given, name) is [_, ..] text ? text : null;

    private static DateTime? Time(PSObject given, string name) =>
        Get<DateTime?>(given, name) switch
        {
            { Kind: DateTimeKind.Local } local => local.ToUniversalTime(),
            { } other => DateTime.SpecifyKind(other, DateTimeKind.Utc),
            null => null,
        };
}
