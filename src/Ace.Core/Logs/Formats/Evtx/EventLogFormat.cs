using System.Diagnostics;
using System.Text.RegularExpressions;
using Ace.Records;

namespace Ace.Logs;

/// <summary>What the fields of an event are to a model.</summary>
internal static partial class EventLogFormat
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
            "MESSAGE" => FieldKind.Text,

            // These repeat another field, or follow from the source and the id.
            "BODY" or "TIMECREATED" or "LEVELDISPLAYNAME" or "PROVIDERNAME" or "PROVIDERID" => FieldKind.Ignore,
            "TASK" or "OPCODE" or "KEYWORDS" or "VERSION" or "QUALIFIERS" => FieldKind.Ignore,
            _ when Incidental().IsMatch(name) => FieldKind.Ignore,
            _ => null,
        };

    /// <summary>
    /// Ids of records, processes, threads, sessions and the like; and data that is only numbered, which means something
    /// else in each kind of event.
    /// </summary>
    [GeneratedRegex(
        @"(RECORD|PROCESS|THREAD|ACTIVITY|LOGON|SESSION|HANDLE|TRANSACTION|CORRELATION)_?(ID|GUID)$"
            + @"|^(DATA\.)?(PID|TID|BINARY|IPPORT|SOURCEPORT|(DATA|PARAM)[0-9]+)$"
    )]
    private static partial Regex Incidental();
}
