using System.Text;
using Ace.Records;

namespace Ace.Logs;

/// <summary>A log as plain lines, whatever its format. The lines of an event log are its messages.</summary>
internal static class TextFile
{
    public delegate void LineHandler(ReadOnlySpan<char> line);

    /// <summary>
    /// Gives each line that is not blank. False, after telling the listener, unless all of the log could be read.
    /// </summary>
    public static bool TryRead(LogEntry entry, Encoding? encoding, LogListener listener, LineHandler onLine)
    {
        try
        {
            ReadContext context = new(entry.Path, new Strict(listener));
            if (entry.IsEventLog)
            {
                ReadMessages(new(new(entry.Content!, context), context), onLine);
                return true;
            }

            using LogBytes bytes = entry.OpenText(long.MaxValue);
            TextCursor text = new(bytes, encoding, context);
            while (text.TryReadLine(out ReadOnlySpan<char> line, out _))
            {
                onLine(line);
            }

            return bytes.FaultAtEnd() is { } fault ? throw fault : true;
        }
        catch (Exception exception) when (LogException.From(exception) is { } fault)
        {
            entry.Report(fault, listener);
            return false;
        }
    }

    private static void ReadMessages(EvtxReader events, LineHandler onLine)
    {
        LogRecord record = new(new());
        while (events.TryRead(record))
        {
            onLine(record[(int)EventField.Message].Text);
        }
    }

    /// <summary>A file with a line left out would pass for the whole.</summary>
    private sealed class Strict(LogListener listener) : LogListener(listener.Cancellation)
    {
        public override void OnFault(string path, LogException fault) => throw fault;

        public override void OnWarning(string path, string warning) => listener.OnWarning(path, warning);

        public override void OnProgress(string path, double share) => listener.OnProgress(path, share);
    }
}
