using System.IO.Enumeration;
using System.Text.RegularExpressions;
using Ace.Storage;

namespace Ace.Incidents;

/// <summary>One thing that is not to be told.</summary>
/// <param name="Match">An id, or a wildcard for an id, a title, a message or a file's name.</param>
/// <param name="Reason">Why, for whoever reads the count later.</param>
internal sealed partial record IgnoreRule(string Match, string Reason = "")
{
    public const int EveryDay = 0b111_1111;
    public const int MinutesInDay = 24 * 60;

    private static readonly Section s_section = new("IGNR", Version: 1);

    /// <summary>It holds from this time on the log's own clock.</summary>
    public DateTime From { get; init; } = DateTime.MinValue;

    public DateTime Until { get; init; } = DateTime.MaxValue;

    /// <summary>The days on which its window opens: a bit for each <see cref="DayOfWeek"/>.</summary>
    public int Days { get; init; } = EveryDay;

    /// <summary>The minute of the day at which its window opens.</summary>
    public int Opens { get; init; }

    /// <summary>The window's minutes. It may run past midnight.</summary>
    public int Lasts { get; init; } = MinutesInDay;

    public static IgnoreRule Read(ModelReader reader)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        return new(reader.Text(), reader.Text())
        {
            From = new(reader.Ticks()),
            Until = new(reader.Ticks()),
            Days = reader.Int(1, EveryDay),
            Opens = reader.Int(0, MinutesInDay),
            Lasts = reader.Int(1, MinutesInDay),
        };
    }

    public void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        writer.Text(Match);
        writer.Text(Reason);
        writer.Integers([From.Ticks, Until.Ticks, Days, Opens, Lasts]);
    }

    /// <summary>What outlasts the rule's time is not covered. A log with no times is taken to be of now.</summary>
    public bool Covers(Finding finding)
    {
        long offset = finding.Lead.OffsetMinutes * TimeSpan.TicksPerMinute;
        DateTime start = finding.When.HasTime ? Local(finding.When.StartTicks) : DateTime.Now;
        DateTime end = finding.When.HasTime ? Local(finding.When.EndTicks) : start;

        // A silence is dated by the last record before it, and may have begun as late as the next was due.
        DateTime latestStart = finding.When.HasTime
            ? start.AddSeconds(Math.Min(finding.Slack, (end - start).TotalSeconds))
            : start;
        bool isInTime = latestStart >= From && end < Until && (IsInWindow(start, end) || IsInWindow(latestStart, end));
        return isInTime && Names(finding);

        DateTime Local(long ticks) =>
            new(Math.Clamp(ticks + offset, TimeSpan.TicksPerDay, DateTime.MaxValue.Ticks - (3 * TimeSpan.TicksPerDay)));
    }

    private bool IsInWindow(DateTime start, DateTime end)
    {
        if (Days == EveryDay && Lasts == MinutesInDay)
        {
            return true;
        }

        DateTime opening = start.Date.AddMinutes(Opens);
        opening = opening > start ? opening.AddDays(-1) : opening;
        return ((Days >> (int)opening.DayOfWeek) & 1) == 1 && end < opening.AddMinutes(Lasts);
    }

    private bool Names(Finding finding)
    {
        // Only * and ? are special, so that a title's brackets and a path's backslashes stand for themselves.
        string expression = Company().Replace(Match, "").Replace(@"\", @"\\", StringComparison.Ordinal);
        string?[] names =
        [
            finding.Id,
            finding.Title,
            Phrases.WithoutFullStop(finding.Title),
            finding.Pattern,
            finding.Field,
            finding.Caller,
            Path.GetFileName(finding.Lead.Record.Path),
            finding.Kind == FindingKind.Silence ? null : MessageShape.PartThatCounts(finding.Lead.Text.Text).ToString(),
        ];
        return names.Any(name =>
            !string.IsNullOrEmpty(name) && FileSystemName.MatchesSimpleExpression(expression, name)
        );
    }

    /// <summary>A title that is pasted in may end with what else happened that time.</summary>
    [GeneratedRegex(@", and [\d,]+ other (new message|metric|finding)s?$", RegexOptions.ExplicitCapture)]
    private static partial Regex Company();
}
