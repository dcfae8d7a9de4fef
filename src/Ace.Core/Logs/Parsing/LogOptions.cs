using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Ace.Records;

namespace Ace.Logs;

/// <summary>What the user has said about the files. Whatever is not said is found out from each file.</summary>
internal sealed record LogOptions
{
    public LogFormat Format { get; init; }

    public Regex? Pattern { get; init; }

    public Encoding? Encoding { get; init; }

    public char? Delimiter { get; init; }

    public CultureInfo? Culture { get; init; }

    /// <summary>The zone of stamps that name none. Without it they are taken as written.</summary>
    public TimeZoneInfo? TimeZone { get; init; }

    /// <summary>
    /// The fields of a twin, by name. They settle all that the other records of a file otherwise would, because a
    /// private copy promises that one record changes no other.
    /// </summary>
    public IReadOnlyDictionary<string, Field>? FixedFields { get; init; }

    /// <summary>How the files that a model has learned were read: see <see cref="KindHints.Recipe"/>.</summary>
    public string? Recipe { get; init; }

    /// <summary>The records are for a model of format 1, which knew a text log only as lines.</summary>
    public bool ReadsAsFormat1 { get; init; }

    /// <summary>The user's own formats, which come before all others.</summary>
    public IReadOnlyList<IFormatFinder> OwnFormats { get; init; } = [];
}
