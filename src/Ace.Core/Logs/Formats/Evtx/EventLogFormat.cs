using System.Diagnostics;
using Ace.Records;

namespace Ace.Logs;

/// <summary>What the fields of an event are to a model.</summary>
internal static class EventLogFormat
{
    /// <summary>It is known by its first bytes and has a reader of its own, so no text is ever planned as it.</summary>
    public static FormatDefinition Definition { get; } =
        new("Evtx", _ => throw new UnreachableException()) { KindOf = KindOf };

    public static void WarnOfUnused(LogOptions options, ReadContext context)
    {
        if (options.Format != LogFormat.Auto || options.Pattern is not null || options.Delimiter is not null)
        {
            context.Warn("It is a Windows event log, so -Format, -Pattern and -Delimiter do not apply to it.");
        }
    }

    private static FieldKind? KindOf(string name) =>
        name switch
        {
            "TIME" => null,
            "LEVEL" or "SOURCE" or "ID" or "LOGNAME" or "MACHINENAME" or "USERID" => FieldKind.Category,
            "BODY" => FieldKind.Text,

            // The rest are ids, or repeat one of those. The data is all in the message, and as fields it would make
            // every uncommon kind of event odd many times over.
            _ => FieldKind.Ignore,
        };
}
