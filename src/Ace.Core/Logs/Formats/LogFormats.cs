using System.Collections.Concurrent;
using Ace.Records;

namespace Ace.Logs;

/// <summary>Every log format, and the choice among them for a file.</summary>
internal static class LogFormats
{
    /// <summary>
    /// The general formats. Where two fit equally, the earlier wins. One whose name is in <see cref="LogFormat"/> can be
    /// asked for.
    /// </summary>
    private static readonly FormatDefinition[] s_general =
    [
        ZeekParser.Definition,
        W3CParser.Definition,
        JsonFormats.Journald,
        JsonFormats.JsonLines,
        JsonFormats.Json,
        SyslogParser.Definition,
        ApacheParser.Definition,
        LogfmtParser.Definition,
        CsvFormats.Csv,
        CsvFormats.Tsv,
        PlainParser.Definition,
        WrappedJson.Records,
        WrappedJson.OpenTelemetry,
        EventLogFormat.Definition,
    ];

    private static readonly ConcurrentDictionary<string, KindHints?> s_hints = [];

    public static FormatDefinition? Named(string name) => Array.Find(s_general, format => format.Name == name);

    /// <summary>What the format of this name knows of its fields, for records that come down the pipeline.</summary>
    public static KindHints? HintsOf(string name)
    {
        if (s_hints.TryGetValue(name, out KindHints? known))
        {
            return known;
        }

        FormatDefinition? format = Named(name)
            ?? (
                ShippedFormats.All.FirstOrDefault(shipped => shipped.Name == name) is { } named
                    ? DefinitionOf(named)
                    : null
            );
        return format is null ? null : Remember(format);
    }

    /// <summary>Makes one of the user's formats known to <see cref="HintsOf"/>.</summary>
    public static void Introduce(NamedFormat format) => Remember(DefinitionOf(format));

    public static FormatDefinition DefinitionOf(NamedFormat format) =>
        WithRoles(format.Over(Named(format.File.Base ?? nameof(LogFormat.Text))!));

    /// <summary>The format that the user asked for, or else the one that the file seems to have.</summary>
    public static FormatDefinition For(FileHead head)
    {
        FormatDefinition format = head.Options switch
        {
            { Pattern: not null } => PatternParser.Definition,
            { Format: not LogFormat.Auto } => Named(head.Options.Format.ToString()) ?? PlainParser.Definition,
            { Delimiter: not null } => CsvFormats.Csv,
            _ when head.Lines.Length == 0 => PlainParser.Definition,
            { ReadsAsFormat1: true } => Recognize(head),
            _ => Refine(head, Recognize(head)),
        };
        return head.Options.ReadsAsFormat1 ? format : WithRoles(format);
    }

    private static KindHints? Remember(FormatDefinition format) =>
        s_hints[format.Name] = format.NewHints() is { } hints ? hints with { Recipe = null } : null;

    private static FormatDefinition WithRoles(FormatDefinition format) =>
        format.TimeFields.Count + format.LevelFields.Count == 0
            ? format
            : format.Around((input, inner) => new RoleParser(input, inner, format));

    private static FormatDefinition Recognize(FileHead head)
    {
        // For a twin no one record may decide, so there the majority comes before any one line but a header of its
        // fields.
        bool isForTwin = head.Options.FixedFields is not null;
        if (isForTwin && !CsvFormats.Csv.ByHeader!(head) && First(format => format.ByMostLines) is { } byMajority)
        {
            return byMajority;
        }

        return First(format => format.ByHeader)
            ?? First(format => format.ByStart)
            ?? First(format => format.ByMostLines)
            ?? First(format => format.AsLastResort)
            ?? PlainParser.Definition;

        FormatDefinition? First(Func<FormatDefinition, Func<FileHead, bool>?> way) =>
            Array.Find(s_general, format => way(format)?.Invoke(head) == true);
    }

    /// <summary>Looks for a format that says more about the file than its general one.</summary>
    private static FormatDefinition Refine(FileHead head, FormatDefinition general)
    {
        if (general == PlainParser.Definition && head.Options.Recipe == KindHints.EachLine)
        {
            return general;
        }

        if (general == JsonFormats.Json || general == JsonFormats.JsonLines)
        {
            general = WrappedJson.Of(head) ?? general;
        }

        // A user's own table stays as it is, and its reading need not wait for the named formats to load.
        bool isOwnTable = general == CsvFormats.Csv && CsvFormats.IsNamedAsTable(head);
        IEnumerable<IFormatFinder> named = head.Options.OwnFormats.Concat(isOwnTable ? [] : ShippedFormats.All);
        return named.Select(format => format.Refine(head, general)).FirstOrDefault(format => format is not null)
            ?? (isOwnTable ? null : AsTextLog(head, general))
            ?? general;
    }

    private static FormatDefinition? AsTextLog(FileHead head, FormatDefinition general)
    {
        bool mayBeText =
            general == PlainParser.Definition
            || general == CsvFormats.Csv
            || (general == SyslogParser.Definition && SyslogParser.IsMistaken(head));
        if (!mayBeText || TextLogFormat.LayoutOf(head) is not { } layout)
        {
            return null;
        }

        return general == CsvFormats.Csv ? TableLikeLog.Of(head, layout) : TextLogFormat.For(layout);
    }
}
