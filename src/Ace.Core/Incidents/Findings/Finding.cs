using System.Globalization;
using Ace.Common;
using Ace.Storage;

namespace Ace.Incidents;

/// <summary>One thing that a signal has seen, as it stands at one moment. A later one with its serial replaces it.</summary>
internal sealed record Finding
{
    private static readonly Section s_section = new("FIND", Version: 1);

    public required FindingKind Kind { get; init; }

    /// <summary>The same for the same trouble on another day or host.</summary>
    public required ulong Trouble { get; init; }

    /// <summary>The record to read first.</summary>
    public required LogEvent Lead { get; init; }

    public required double Severity { get; init; }

    public required string Title { get; init; }

    public required string Reason { get; init; }

    /// <summary>Its start and its latest sign.</summary>
    public required Stretch When { get; init; }

    /// <summary>Tells it from other findings of the same trouble that begin at the same record.</summary>
    public ulong Subject { get; init; }

    public string? Pattern { get; init; }

    public string? Field { get; init; }

    public long Occurrences { get; init; }

    public IReadOnlyList<string> Keys { get; init; } = [];

    /// <summary>How many seconds after its start it may really have begun.</summary>
    public double Slack { get; init; }

    /// <summary>For a metric: the seconds between its values, which is how well its times are known. Otherwise 0.</summary>
    public double Pace { get; init; }

    /// <summary>How often a second, larger event has come while it was open.</summary>
    public int Escalations { get; init; }

    /// <summary>For a metric: its latest values, each with what was expected. See <c>MetricChart</c>.</summary>
    public string? Chart { get; init; }

    /// <summary>The address or user behind it.</summary>
    public string? Caller { get; init; }

    public bool IsOpen { get; init; }

    /// <summary>It counts records that other findings may count too, and says less than they do.</summary>
    public bool IsSummary { get; init; }

    /// <summary>Its message only announces a failure, and the lines after it say what that is.</summary>
    public bool IsHeading { get; init; }

    /// <summary>It is the whole life of a message in a search, and says nothing about any one moment.</summary>
    public bool IsStanding { get; init; }

    /// <summary>Weighs it again by all that has been seen since. Only a search uses it, and it is not saved.</summary>
    public Func<Finding>? InHindsight { get; init; }

    public ulong Serial =>
        TextHash.Combine(TextHash.Combine(Trouble, Subject), BitConverter.DoubleToUInt64Bits(When.Start));

    public string Id => IdOf(Trouble);

    /// <summary>The first digit is a letter, or PowerShell would read an id such as 12345e67 as a number.</summary>
    public static string IdOf(ulong trouble) =>
        string.Create(CultureInfo.InvariantCulture, $"{10 + (trouble % 6):x}{(uint)(trouble >> 36):x7}");

    public static ulong TroubleOf(string sort, ulong what) => TextHash.Combine(TextHash.Of(sort), what);

    public static Finding Read(ModelReader reader)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        return new()
        {
            Kind = reader.Choice<FindingKind>(),
            Trouble = reader.Hash(),
            Subject = reader.Hash(),
            Lead = LogEvent.Read(reader),
            Severity = reader.Real(),
            Title = reader.Text(),
            Reason = reader.Text(),
            When = Stretch.Read(reader),
            Pattern = reader.Optional(reader.Text),
            Field = reader.Optional(reader.Text),
            Caller = reader.Optional(reader.Text),
            Occurrences = reader.Count(),
            Keys = reader.List(reader.Text, Actors.MaxKeys),
            IsOpen = reader.Flag(),
            IsSummary = reader.Flag(),
            IsHeading = reader.Flag(),
            Slack = reader.Real(0),
            Pace = reader.Real(0),
            Escalations = reader.Int(),
            Chart = reader.Optional(reader.Text),
        };
    }

    public void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        writer.Integer((int)Kind);
        writer.Hash(Trouble);
        writer.Hash(Subject);
        Lead.Write(writer);
        writer.Real(Severity);
        writer.Text(Title);
        writer.Text(Reason);
        When.Write(writer);
        writer.Optional(Pattern, writer.Text);
        writer.Optional(Field, writer.Text);
        writer.Optional(Caller, writer.Text);
        writer.Integer(Occurrences);
        writer.List(Keys, writer.Text);
        writer.Flag(IsOpen);
        writer.Flag(IsSummary);
        writer.Flag(IsHeading);
        writer.Real(Slack);
        writer.Real(Pace);
        writer.Integer(Escalations);
        writer.Optional(Chart, writer.Text);
    }
}
