namespace Ace.Logs;

/// <summary>How a log file is written.</summary>
public enum LogFormat
{
    /// <summary>Find out from the file.</summary>
    Auto,

    /// <summary>Cells between commas, semicolons, tabs or bars.</summary>
    Csv,

    /// <summary>Cells between tabs.</summary>
    Tsv,

    /// <summary>A JSON array of objects, or objects one after another.</summary>
    Json,

    /// <summary>One JSON object on each line.</summary>
    JsonLines,

    /// <summary>The systemd journal, as <c>journalctl -o json</c> writes it.</summary>
    Journald,

    /// <summary>The W3C extended format of IIS and others.</summary>
    W3C,

    /// <summary>The common and combined formats of Apache and nginx.</summary>
    Apache,

    /// <summary>RFC 3164, RFC 5424, or RFC 3164 with ISO timestamps.</summary>
    Syslog,

    /// <summary>Zeek's tab-separated logs.</summary>
    Zeek,

    /// <summary>Pairs of <c>key=value</c>.</summary>
    Logfmt,

    /// <summary>Each line is a message.</summary>
    Text,
}
