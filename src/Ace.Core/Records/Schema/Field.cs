using System.Globalization;
using System.Runtime.CompilerServices;
using Ace.Common;
using Ace.Storage;

namespace Ace.Records;

/// <summary>A field of the records, with how a model reads it and why.</summary>
public sealed partial class Field
{
    internal const int CodeBits = 24;

    // Such a field of format 1 learned each line as a record, so of a record of several lines it knows the first.
    private const string ReasonOfPlainLines = "known from the Text format";

    private static readonly Section s_section = new("FELD", Version: 3);

    internal Field(string name, FieldKind kind, string reason)
    {
        Name = name;
        Kind = kind;
        Reason = reason;
    }

    /// <summary>The name; <c>a.b</c> for a nested value, <c>a[0]</c> for an element of a numeric array.</summary>
    public string Name { get; }

    /// <summary>How its values are compared.</summary>
    public FieldKind Kind { get; }

    /// <summary>False for a field that is left out.</summary>
    public bool IsUsed => Kind is not (FieldKind.Ignore or FieldKind.Time);

    /// <summary>Why it has this kind.</summary>
    public string Reason { get; }

    internal bool IsNumeric => Kind is FieldKind.Number or FieldKind.Duration;

    internal bool IsFreeText => Templates is not null;

    internal Notation Notation { get; init; } = Notation.Unknown;

    internal NumberSpelling? Spelling { get; init; }

    internal TextTemplates? Templates { get; init; }

    /// <summary>Set for a field that no record has: it says how strange the numbers in a text field's message are.</summary>
    internal MessageMeasures? Measures { get; init; }

    /// <summary>The field of the records that this one is read from.</summary>
    internal string SourceName =>
        Measures is not null && Name.EndsWith(MessageMeasures.Suffix, StringComparison.Ordinal)
            ? Name[..^MessageMeasures.Suffix.Length]
            : Name;

    /// <summary>In a shingle, how many records back this field is.</summary>
    internal int Lag { get; init; }

    /// <summary>A record that lacks this field has 0 there, and not a gap.</summary>
    internal bool IsCount { get; init; }

    /// <summary>
    /// A counter. A detector judges how much it has risen since the record before, and not its value.
    /// </summary>
    internal bool IsRunningTotal { get; init; }

    /// <summary>A category of numbers, in which 200, "200" and "200.0" are one value.</summary>
    internal bool IsNumericCode { get; init; }

    /// <summary>
    /// It comes from a format 1 file, whose counts were made without composing accents and with long integers rounded.
    /// It goes on reading so, or the values that it learned would be new to it.
    /// </summary>
    internal bool ReadsAsFormat1 { get; init; }

    /// <inheritdoc/>
    public override string ToString() => Wording.Printable(Name);

    internal static Field Read(ModelReader reader)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        int version = section.Version;
        return new(reader.Text(), reader.Choice<FieldKind>(), reader.Text())
        {
            Lag = reader.Int(),
            IsCount = reader.Flag(),
            Notation = Notation.Read(reader),
            Spelling = reader.Optional(() => new NumberSpelling(reader.Text(), [.. reader.List(reader.Text)])),
            Templates = reader.Optional(() => ReadTemplates(reader, version)),
            ReadsAsFormat1 = section.Version < 2 || reader.Flag(),
            IsRunningTotal = section.Version >= 2 && reader.Flag(),
            IsNumericCode = section.Version >= 2 && reader.Flag(),
            Measures = version >= 3 ? reader.Optional(() => MessageMeasures.Read(reader)) : null,
        };
    }

    internal void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        writer.Text(Name);
        writer.Integer((int)Kind);
        writer.Text(Reason);
        writer.Integer(Lag);
        writer.Flag(IsCount);
        Notation.Write(writer);
        writer.Optional(Spelling, spelling =>
        {
            writer.Text(spelling.Unit);
            writer.List(spelling.GapWords, writer.Text);
        });
        writer.Optional(Templates, templates =>
        {
            writer.Flag(templates is MessageTemplates);
            templates.Write(writer);
        });
        writer.Flag(ReadsAsFormat1);
        writer.Flag(IsRunningTotal);
        writer.Flag(IsNumericCode);
        writer.Optional(Measures, measures => measures.Write(writer));
    }

    internal Field Lagged(int lag) =>
        new(Lags.Name(Name, lag), Kind, $"{Wording.Printable(Name)}, {lag} back in the shingle")
        {
            Lag = lag,
            IsCount = IsCount,
            Notation = Notation,
            Spelling = Spelling,
            Templates = Templates,
            IsRunningTotal = IsRunningTotal,
            IsNumericCode = IsNumericCode,
            ReadsAsFormat1 = ReadsAsFormat1,
        };

    /// <summary>What a private copy keeps of a field that was chosen from the private records.</summary>
    internal Field Bare() =>
        new(Name, Kind, "kept in a private copy") { IsCount = IsCount, Spelling = Spelling?.WithoutWords() };

    private static TextTemplates ReadTemplates(ModelReader reader, int version) =>
        version >= 3 && reader.Flag() ? MessageTemplates.Read(reader) : WordTemplates.Read(reader);
}
