using System.Management.Automation;
using Ace.Incidents;
using Ace.Logs;
using Ace.PowerShell.Reading;
using Ace.Records;

namespace Ace.PowerShell.Commands;

/// <summary>Makes events of files, objects and raw lines, and reports the records that cannot be used.</summary>
internal sealed class EventInput
{
    private static readonly TimeSpan s_waitForFirstLines = TimeSpan.FromSeconds(2);

    private readonly Cmdlet _command;
    private readonly LogOptions _options;
    private readonly FileReporter _reporter;
    private readonly EventReader _events;
    private readonly ObjectReader _objects;
    private readonly HashSet<string> _warnings = [];
    private LineFeed? _lines;
    private DateTime _firstLineAt;

    public EventInput(Cmdlet command, EventOptions events, LogOptions options, FileReporter reporter)
    {
        _command = command;
        _options = options;
        _reporter = reporter;
        _events = new(events, Warn);
        _objects = new(new([], []), Notation.Of(options.Culture));
    }

    /// <summary>The records that could not be used.</summary>
    public long Refused { get; private set; }

    /// <summary>Says each thing once.</summary>
    public void Warn(string warning)
    {
        if (_warnings.Add(warning))
        {
            _command.WriteWarning(warning);
        }
    }

    public IEnumerable<LogEvent> OfFiles(IReadOnlyList<string> files) =>
        new EventFiles(_options, _reporter, OfFile).Of(files);

    /// <inheritdoc cref="EventFiles.Relay"/>
    public void Relay(IReadOnlyList<string> paths, Predicate<LogEvent> take) =>
        new EventFiles(_options, _reporter, OfFile).Relay(paths, take);

    /// <summary>With no records in it all would be new, so that ends the command.</summary>
    public IEnumerable<LogEvent> OfBaseline(IReadOnlyList<string> files)
    {
        bool hasAny = false;
        foreach (LogEvent next in OfFiles(files))
        {
            hasAny = true;
            yield return next;
        }

        if (!hasAny)
        {
            _command.ThrowTerminatingError(Errors.NoBaseline(string.Join(", ", files)));
        }
    }

    /// <summary>What has been added to the files since the bookmarks of <paramref name="unread"/>.</summary>
    public IEnumerable<LogEvent> OfNewRecords(NewRecords unread, IReadOnlyList<string> files) =>
        unread.Read(files, new EventFiles(_options, _reporter, OfFile).Merge, OfFile);

    /// <summary>The events that one piped thing completes. A line may belong to the record before it, or wait for the next.</summary>
    public IEnumerable<LogEvent> OfPiped(PSObject? piped, long index)
    {
        if (piped?.BaseObject is string line)
        {
            _firstLineAt = _lines is null ? DateTime.UtcNow : _firstLineAt;
            _lines ??= new(_options, _reporter);
            return OfLines(_lines.Add(line, isSlow: DateTime.UtcNow - _firstLineAt > s_waitForFirstLines));
        }

        if (piped is null)
        {
            return [];
        }

        LogRecord record = _objects.Read(piped);
        record.Index = index;
        if (TryRead(record, piped) is not { } next)
        {
            return [];
        }

        next.Original = piped;
        return [next];
    }

    public IEnumerable<LogEvent> EndOfPiped() => _lines is null ? [] : OfLines(_lines.Finish());

    public void Refuse(LogRecord record, RecordException fault, object? piped)
    {
        Refused++;
        string source = record.Path ?? "The piped input";
        string place = record.Path is null ? $"Record {record.Index}" : Errors.Place(record.Path, record.Line);
        _reporter.OnBadLine(source, record.Path is null ? record.Index + 1 : record.Line, () =>
            Errors.BadRecord(fault, place, piped ?? RecordObjects.From(record))
        );
    }

    private IEnumerable<LogEvent> OfLines(IEnumerable<LogRecord> records)
    {
        foreach (LogEvent next in records.Select(OfFile).OfType<LogEvent>())
        {
            next.Record.Path = null;
            yield return next;
        }
    }

    private LogEvent? OfFile(LogRecord record) => TryRead(record, piped: null);

    private LogEvent? TryRead(LogRecord record, PSObject? piped)
    {
        try
        {
            return _events.Read(record);
        }
        catch (RecordException fault)
        {
            Refuse(record, fault, piped);
            return null;
        }
    }
}
