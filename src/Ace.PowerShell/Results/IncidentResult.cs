using System.ComponentModel;
using System.Management.Automation;
using Ace.Incidents;
using Ace.PowerShell.Reading;

namespace Ace.PowerShell;

/// <summary>Something that went wrong: what, when, and the record to read first.</summary>
public sealed class IncidentResult
{
    internal IncidentResult() { }

    internal IncidentResult(IncidentSummary incident)
    {
        FindingResult lead = new(incident.Lead);
        Id = incident.Id;
        Severity = incident.Severity;
        State = incident.State;
        Kind = lead.Kind;
        Title = incident.Title;
        Reason = incident.Reason;
        Start = FindingResult.TimeOf(incident.StartTicks);
        End = FindingResult.TimeOf(incident.EndTicks);
        Occurrences = incident.Occurrences;
        Spells = incident.Spells;
        Path = lead.Path;
        LineNumber = lead.LineNumber;
        Index = incident.Lead.Lead.Record.Index;
        Summary = lead.Summary;
        InputObject = incident.Lead.Lead.Original as PSObject ?? RecordObjects.AsGiven(incident.Lead.Lead.Record);
        Keys = [.. incident.Keys];
        Findings = [.. incident.Findings.Select(finding => finding == incident.Lead ? lead : new(finding))];
        RaisedIndex = incident.RaisedIndex;
        Volume = incident.Volume;
    }

    /// <summary>The same for the same trouble on another day or host.</summary>
    public string Id { get; internal set; } = "";

    /// <summary>From 0 to 100.</summary>
    public int Severity { get; internal set; }

    public IncidentState State { get; internal set; }

    public FindingKind Kind { get; internal set; }

    public string Title { get; internal set; } = "";

    public string Reason { get; internal set; } = "";

    public DateTime? Start { get; internal set; }

    public DateTime? End { get; internal set; }

    public long Occurrences { get; internal set; }

    /// <summary>How many times it came between its start and its end, with a long calm between.</summary>
    public int Spells { get; internal set; } = 1;

    public string? Path { get; internal set; }

    public long? LineNumber { get; internal set; }

    public long Index { get; internal set; }

    /// <summary>The record to read first, on one line and safe to print.</summary>
    public string Summary { get; internal set; } = "";

    public PSObject? InputObject { get; internal set; }

    public string[] Keys { get; internal set; } = [];

    /// <summary>Strongest first.</summary>
    public FindingResult[] Findings { get; internal set; } = [];

    public long? RaisedIndex { get; internal set; }

    public string[] Hosts { get; internal set; } = [];

    /// <summary>After a merge, those of its hosts that told it as new.</summary>
    public string[] NewHosts { get; internal set; } = [];

    /// <summary>After a merge, those of its hosts on which it has ended.</summary>
    public string[] EndedHosts { get; internal set; } = [];

    /// <summary>After a merge, its hosts in words: "Only on web3".</summary>
    public string? Spread { get; internal set; }

    /// <summary>The log's records over time, as numbers in text, for the report.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public string? Volume { get; internal set; }

    /// <summary>How long it lasted, or how many times it came, in words. Empty where the log has no times.</summary>
    public string Lasted =>
        (End - Start) switch
        {
            null => "",
            _ when Spells > 1 => Phrases.Counted(Spells, "time"),
            { } time => Phrases.Duration(Math.Round(time.TotalSeconds)),
        };

    /// <summary>While this is open, the command that gave it is following a log and may never end.</summary>
    internal WatchState? Watch { get; init; }

    public override string ToString() => Title;
}

/// <summary>Tells a command further down the pipeline not to wait for the end of its input.</summary>
internal sealed class WatchState
{
    public bool IsOpen { get; set; }
}
