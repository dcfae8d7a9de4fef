using System.ComponentModel;
using System.Management.Automation;
using Ace.Common;
using Ace.Incidents;
using Ace.PowerShell.Reading;
using Ace.Records;

namespace Ace.PowerShell;

/// <summary>One part of an incident.</summary>
public sealed class FindingResult
{
    private const int LongestSummary = 240;

    internal FindingResult() { }

    internal FindingResult(Finding finding)
    {
        LogRecord record = finding.Lead.Record;
        Id = finding.Id;
        Severity = (int)Math.Round(Math.Clamp(finding.Severity, 0, 100));
        Kind = finding.Kind;
        Title = finding.Title;
        Reason = finding.Reason;
        Pattern = finding.Pattern;
        Field = finding.Field;
        Start = TimeOf(finding.When.StartTicks);
        End = TimeOf(finding.When.EndTicks);
        Occurrences = finding.Occurrences;
        Path = record.Path;
        LineNumber = record.Line > 0 ? record.Line : null;
        Summary = Summarise(finding);
        Chart = finding.Chart;
    }

    public string Id { get; internal set; } = "";

    public int Severity { get; internal set; }

    public FindingKind Kind { get; internal set; }

    public string Title { get; internal set; } = "";

    public string Reason { get; internal set; } = "";

    /// <summary>The message, with &lt;*&gt; for what varies. Null if it is about no message.</summary>
    public string? Pattern { get; internal set; }

    /// <summary>The field or metric that it is about, if any.</summary>
    public string? Field { get; internal set; }

    public DateTime? Start { get; internal set; }

    public DateTime? End { get; internal set; }

    public long Occurrences { get; internal set; }

    public string? Path { get; internal set; }

    public long? LineNumber { get; internal set; }

    /// <summary>Its first record, on one line and safe to print.</summary>
    public string Summary { get; internal set; } = "";

    /// <summary>A metric's values beside those expected, as numbers in text, for the report.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public string? Chart { get; internal set; }

    public override string ToString() => Title;

    internal static DateTime? TimeOf(long ticks) => ticks == 0 ? null : new DateTime(ticks, DateTimeKind.Utc);

    /// <summary>The time is in the table already, so a message is shown with only its level and source.</summary>
    private static string Summarise(Finding finding)
    {
        LogEvent seen = finding.Lead;
        if (seen.IsTextMadeUp)
        {
            return RecordSummary.Of(seen.Original as PSObject ?? RecordObjects.AsGiven(seen.Record), new([], []));
        }

        FieldValue source = seen[seen.Roles.Source];
        string level = seen.Level == Level.None ? "" : $"{seen.Level} ";
        string from = source.IsMissing ? "" : $"{source.ToString().Split('.')[^1]}: ";
        string start = MessageShape.PartThatCounts(seen.Text.Text).ToString();
        string text = string.Join(" | ", RecordSummary.FirstLinesOf(TextTokens.WithoutColours(start)));
        return Wording.Printable($"{level}{from}{text}", LongestSummary);
    }
}
