using Ace.Records;

namespace Ace.Logs;

/// <summary>The field kinds that each known format brings.</summary>
internal static class FormatKinds
{
    private static readonly Dictionary<LogFormat, KindHints> s_hints = new (LogFormat Format, Func<string, FieldKind?> KindOf)[]
    {
        (LogFormat.Apache, Apache), (LogFormat.W3C, W3C), (LogFormat.Syslog, Syslog), (LogFormat.Journald, Journald), (LogFormat.Zeek, Zeek),
        (LogFormat.Text, name => name == "MESSAGE" ? FieldKind.Text : null),
    }.ToDictionary(known => known.Format, known => new KindHints(known.Format.ToString(), name => known.KindOf(name.ToUpperInvariant())));

    public static KindHints? Of(LogFormat format) => s_hints.GetValueOrDefault(format);

    private static FieldKind? Apache(string name) => name switch
    {
        "STATUS" or "METHOD" or "PROTOCOL" => FieldKind.Category,
        "BYTES" => FieldKind.Number,
        "URL" or "REFERER" => FieldKind.Url,
        "USERAGENT" => FieldKind.Text,
        _ => null,
    };

    private static FieldKind? W3C(string name) => name switch
    {
        "SC-STATUS" or "SC-SUBSTATUS" or "SC-WIN32-STATUS" or "CS-METHOD" or "CS-VERSION" or "S-PORT" => FieldKind.Category,
        "SC-BYTES" or "CS-BYTES" or "TIME-TAKEN" => FieldKind.Number,
        "CS-URI-STEM" or "CS-URI" or "CS(REFERER)" => FieldKind.Url,
        "CS-URI-QUERY" or "CS(USER-AGENT)" => FieldKind.Text,
        "C-PORT" or "CS(COOKIE)" => FieldKind.Ignore,
        _ => null,
    };

    private static FieldKind? Syslog(string name) => name switch
    {
        "HOST" or "PROGRAM" or "FACILITY" or "SEVERITY" => FieldKind.Category,
        "MESSAGE" or "STRUCTUREDDATA" => FieldKind.Text,
        "PROCESSID" => FieldKind.Ignore,
        _ => null,
    };

    // The journal has dozens of fields that restate who spoke or that few messages have, and they would outvote the message.
    private static FieldKind? Journald(string name) => name switch
    {
        "MESSAGE" => FieldKind.Text,
        "PRIORITY" or "SYSLOG_FACILITY" or "_UID" => FieldKind.Category,
        "SYSLOG_IDENTIFIER" or "_SYSTEMD_UNIT" or "_TRANSPORT" or "_HOSTNAME" or "__REALTIME_TIMESTAMP" => null,
        _ => FieldKind.Ignore,
    };

    private static FieldKind? Zeek(string name) => name switch
    {
        "ID.RESP_P" or "STATUS_CODE" or "QTYPE" or "QCLASS" or "RCODE" => FieldKind.Category,
        "URI" or "REFERRER" => FieldKind.Url,
        "UID" or "FUID" or "ID.ORIG_P" or "TRANS_ID" => FieldKind.Ignore,
        _ => null,
    };
}
