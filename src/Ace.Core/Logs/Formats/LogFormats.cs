namespace Ace.Logs;

/// <summary>Every log format, and the choice among them for a file.</summary>
internal static class LogFormats
{
    /// <summary>
    /// Where two fit equally, the earlier wins. One whose name is in <see cref="LogFormat"/> can be asked for.
    /// </summary>
    private static readonly FormatDefinition[] s_all =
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
        EventLogFormat.Definition,
    ];

    public static FormatDefinition? Named(string name) => Array.Find(s_all, format => format.Name == name);

    /// <summary>The format that the user asked for, or else the one that the file seems to have.</summary>
    public static FormatDefinition For(FileHead head) =>
        head.Options switch
        {
            { Pattern: not null } => PatternParser.Definition,
            { Format: not LogFormat.Auto } => Named(head.Options.Format.ToString()) ?? PlainParser.Definition,
            { Delimiter: not null } => CsvFormats.Csv,
            _ => Recognize(head) ?? PlainParser.Definition,
        };

    private static FormatDefinition? Recognize(FileHead head)
    {
        if (head.Lines.Length == 0)
        {
            return null;
        }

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
            ?? First(format => format.AsLastResort);

        FormatDefinition? First(Func<FormatDefinition, Func<FileHead, bool>?> way) =>
            Array.Find(s_all, format => way(format)?.Invoke(head) == true);
    }
}
