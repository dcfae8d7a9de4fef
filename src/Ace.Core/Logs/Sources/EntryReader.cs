using System.Runtime.CompilerServices;
using Ace.Records;

namespace Ace.Logs;

/// <summary>One pass over one log, of text or of events. A fault ends the pass, and goes to the listener.</summary>
internal sealed class EntryReader : IDisposable
{
    private readonly LogEntry _entry;
    private readonly LogListener _listener;
    private readonly EvtxReader? _events;
    private readonly ReadContext? _context;
    private bool _hasFailed;

    /// <param name="entry">The log.</param>
    /// <param name="options">What the user has said about it.</param>
    /// <param name="listener">Hears of trouble.</param>
    /// <param name="known">What an earlier pass found out about it, if that was kept.</param>
    public EntryReader(LogEntry entry, LogOptions options, LogListener listener, LogFile? known = null)
    {
        _entry = entry;
        _listener = listener;
        try
        {
            if (entry.IsEventLog)
            {
                _context = new(entry.Path, listener);
                EventLogFormat.WarnOfUnused(options, _context);
                _events = new(new(entry.Content!, _context), _context);
                return;
            }

            File = known ?? new(entry, options, isGrowing: false, listener.Cancellation);
            Text = File.Open(listener);
            _context = Text.Context;
        }
        catch (Exception exception) when (LogException.From(exception) is { } fault)
        {
            Fail(fault);
        }
    }

    /// <summary>Null for an event log, and for a file that could not be opened.</summary>
    public LogFile? File { get; }

    /// <summary>Null for an event log, and for a file that could not be opened.</summary>
    public LogReader? Text { get; }

    /// <summary>The characters in the last record.</summary>
    public long LastLength { get; private set; }

    /// <inheritdoc cref="LogParser.HasIndependentRecords"/>
    public bool HasIndependentRecords => Text?.Parser.HasIndependentRecords == true;

    /// <summary>Tells the last record from every other, in an event log.</summary>
    public EventKey? LastEvent => _events?.Key;

    /// <summary>Every record of a log, in the one object, which is valid until the next.</summary>
    public static IEnumerable<LogRecord> Records(LogEntry entry, LogOptions options, LogListener listener)
    {
        using EntryReader reader = new(entry, options, listener);
        LogRecord record = new(new());
        long count = 0;
        while (reader.TryRead(record, isWanted: true))
        {
            record.Index = count++;
            yield return record;
        }

        if (count == 0)
        {
            reader.WarnOfNoRecords();
        }
    }

    /// <param name="record">The record to fill.</param>
    /// <param name="isWanted">Its values are needed. Otherwise it is only being counted.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryRead(LogRecord record, bool isWanted)
    {
        try
        {
            if (Text is null)
            {
                return TryReadEvent(record);
            }

            File!.Columns.Mode = isWanted ? ColumnMode.Reading : ColumnMode.Skipping;

            long before = Text.Text.Consumed;
            bool found = Text.TryRead(record);
            LastLength = Text.Text.Consumed - before;
            return found;
        }
        catch (Exception exception) when (LogException.From(exception) is { } fault)
        {
            Fail(fault);
            return false;
        }
    }

    /// <inheritdoc cref="LogParser.Skip"/>
    public long Skip(long most) => Text?.Parser.Skip(most) ?? 0;

    /// <summary>False if the text before the waypoint is no longer what it was.</summary>
    public bool TryMoveTo(Waypoint waypoint)
    {
        try
        {
            bool isSame = Text?.Text.TryResume(waypoint.Place) == true;
            Text?.Parser.Memory = waypoint.Memory;
            return isSame;
        }
        catch (Exception exception) when (LogException.From(exception) is not null)
        {
            return false;
        }
    }

    /// <inheritdoc cref="TextCursor.TryEnterAt"/>
    public bool TryEnterAt(long offset, long line)
    {
        try
        {
            return Text?.Text.TryEnterAt(offset, line) == true;
        }
        catch (Exception exception) when (LogException.From(exception) is not null)
        {
            return false;
        }
    }

    /// <summary>For after a pass that gave nothing. It keeps quiet if an error has said why.</summary>
    public void WarnOfNoRecords()
    {
        if (_hasFailed || _context!.HasReported)
        {
            return;
        }

        string warning = File switch
        {
            null => "The event log has no events.",
            { IsEmpty: true } => "It is empty.",
            _ => "It has a header or comments, but no records.",
        };
        _listener.OnWarning(_entry.Path, warning);
    }

    public void Dispose() => Text?.Dispose();

    private bool TryReadEvent(LogRecord record)
    {
        bool found = _events?.TryRead(record) == true;
        LastLength = found ? record.EstimateSize() / sizeof(char) : 0;
        return found;
    }

    private void Fail(LogException fault)
    {
        _hasFailed = true;
        _entry.Report(fault, _listener);
    }
}
