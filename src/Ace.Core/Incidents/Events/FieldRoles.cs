using System.Text.RegularExpressions;
using Ace.Common;
using Ace.Records;

namespace Ace.Incidents;

/// <summary>Which fields of a layout say what happened, how bad it is, where, and to whom. Names decide.</summary>
internal sealed partial class FieldRoles
{
    public const int None = -1;

    // In each list the first name that a record has wins. Only letters and digits count, in any case.
    private const string MessageNames =
        "body message msg renderedmessage m mt messagetemplate log line text textpayload shortmessage logmessage "
        + "eventmessage description rendereddescription content nachricht meldung";
    private const string LevelNames =
        "leveldisplayname level loglevel levelname lvl l severitytext severity entrytype priority levelno severitynumber";
    private const string HostNames =
        "host hostname machinename computername computer server servername machine node nodename scomputername "
        + "pscomputername";
    private const string ClientNames =
        "client clientip cip remoteaddr remoteaddress remoteip sourceipaddress sourceip srcip src idorigh ipaddress "
        + "ip clientaddress address";
    private const string UserNames = "user username csusername targetusername useridentityusername account userid";
    private const string StatusNames =
        "status scstatus statuscode httpstatus responsecode elbstatuscode responsestatus";
    private const string UrlNames = "url csuristem uri requestpath requesturi request endpoint route";

    private readonly string[] _names;
    private readonly ulong[] _hashes;

    // The fields that make a record an event, if they hold text.
    private readonly int[] _actors;
    private readonly bool _hasCounterName;
    private readonly bool[] _isQuantity;
    private readonly bool[] _namesPlace;

    /// <param name="layout">The fields.</param>
    /// <param name="hints">What their format knows, such as that a connection's number measures nothing.</param>
    public FieldRoles(RecordLayout layout, KindHints? hints = null)
    {
        _names = [.. layout.Names.Select(Plain)];
        Messages = All(MessageNames);
        Levels = All(LevelNames);
        Host = First(HostNames);
        Client = First(ClientNames);
        User = First(UserNames);
        Status = First(StatusNames);
        Url = First(UrlNames);
        Source = First("source providername program logger sourcecontext syslogidentifier");
        EventId = First("providername") == None ? First("eventid") : First("id eventid");
        Exception = First("exception x error err errormessage");
        Outcomes = [.. Positions.Where(position => NameOfOutcome().IsMatch(_names[position]))];
        int[] taken = [.. Messages, .. Levels, .. Outcomes, Client, User, Status, Url, EventId];
        Others =
        [
            .. Positions.Except(taken).Where(position => !FieldClues.IsAddedByPowerShell(layout.Names[position])),
        ];
        _hashes = [.. layout.Names.Select(name => TextHash.Of(name))];
        _actors = [.. new[] { Client, User, Url }.Concat(Messages).Concat(Levels).Where(position => position != None)];
        InReading = [.. Others.Union(_actors).Union(Outcomes).Order()];
        _namesPlace = [.. Positions.Select(position => position == Host || NameOfPlace().IsMatch(_names[position]))];
        _isQuantity =
        [
            .. layout.Names.Select(
                (name, position) =>
                    !_namesPlace[position] && MayBeQuantity(name) && hints?.KindOf(name) != FieldKind.Ignore
            ),
        ];
        Quantities =
        [
            .. Others
                .Where(IsQuantity)
                .Where(position => !(layout.HasBodyAndMessage && LogFields.All.Contains(layout.Names[position]))),
        ];
        _hasCounterName = Array.Exists(_names, name => name is "counter" or "countername" or "metric" or "metricname");
    }

    public int[] Messages { get; }

    public int[] Levels { get; }

    public int Host { get; }

    public int Client { get; }

    public int User { get; }

    public int Status { get; }

    public int Url { get; }

    public int Source { get; }

    public int EventId { get; }

    public int Exception { get; }

    /// <summary>Fields such as Action and Result, which say what happened where no message does.</summary>
    public int[] Outcomes { get; }

    /// <summary>The host, and the fields with no role above.</summary>
    public int[] Others { get; }

    /// <summary>Those of <see cref="Others"/> that measure something, if they hold a number.</summary>
    public int[] Quantities { get; }

    /// <summary>The fields that may be a number or a name in a row of metrics. There "user" may be a share of the CPU.</summary>
    public int[] InReading { get; }

    private IEnumerable<int> Positions => Enumerable.Range(0, _names.Length);

    public static bool IsNamedLikeDuration(string name) => NameOfDuration().IsMatch(name);

    /// <summary>True where a record is something that happened, and not a reading of some gauges.</summary>
    public bool DescribeEvent(LogEvent seen) =>
        !_hasCounterName
        && (
            EventId != None
            || Array.Exists(_actors, position =>
                seen[position] is { IsText: true, IsMissing: false } && !seen.TryGetNumber(position, out _)
            )
        );

    public string PlainNameAt(int position) => _names[position];

    public ulong HashAt(int position) => _hashes[position];

    public bool IsQuantity(int position) => _isQuantity[position];

    /// <summary>True for a field such as Host or SensorId, which says where a reading was taken.</summary>
    public bool NamesPlace(int position) => _namesPlace[position];

    /// <summary>True for those, and for a field that says what was read.</summary>
    public bool NamesSeries(int position) =>
        _namesPlace[position]
        || _names[position] is "counter" or "countername" or "metric" or "metricname" or "name" or "path";

    private static string Plain(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    private static bool MayBeQuantity(string name) =>
        FieldClues.IsNamedLikeAmount(name)
        || !(
            FieldClues.IsNamedLikeCode(name)
            || FieldClues.IsNamedLikeRowNumber(name)
            || FieldClues.IsNamedLikeVersion(name)
            || FieldClues.IsNamedLikeClock(name)
            || FieldClues.IsNamedLikeDate(name)
        );

    private int First(string names) => All(names).FirstOrDefault(None);

    private int[] All(string names) =>
        [.. names.Split(' ').Select(name => Array.IndexOf(_names, name)).Where(position => position != None)];

    [GeneratedRegex(
        "^(cs|http|request)?method$|^(event|eventname|eventtype|type|op|res|error|errorcode|reason|proto|protocol)$"
            + "|(action|operation|operationname|result|outcome|state|status)$",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex NameOfOutcome();

    [GeneratedRegex(
        "^(host|server|computer|machine|node|instance|device|sensor|site|region|pod|vm)(name|id)?$",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex NameOfPlace();

    [GeneratedRegex(
        "(?i:duration|latency|elapsed|took|taken|delay|millis|(response|request|query|wait|exec|upstream).?time)"
            + "|(^|_)ms$|Ms$",
        RegexOptions.ExplicitCapture | RegexOptions.CultureInvariant
    )]
    private static partial Regex NameOfDuration();
}
