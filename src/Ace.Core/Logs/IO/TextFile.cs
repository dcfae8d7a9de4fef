using System.Text;

namespace Ace.Logs;

/// <summary>A file as plain lines, whatever its format. Encodings and gzip are handled as for logs.</summary>
internal static class TextFile
{
    public delegate void LineHandler(ReadOnlySpan<char> line);

    /// <summary>
    /// Gives each line that is not blank. False, after telling the listener, unless all of the file could be read.
    /// </summary>
    public static bool TryRead(string path, Encoding? encoding, LogListener listener, LineHandler onLine)
    {
        try
        {
            using FileBytes bytes = new(path, long.MaxValue);
            TextCursor text = new(bytes, encoding, new(path, new Strict(listener)));
            while (text.TryReadLine(out ReadOnlySpan<char> line, out _))
            {
                onLine(line);
            }

            if (bytes.IsCutShort())
            {
                throw LogException.CutShort();
            }

            return true;
        }
        catch (Exception exception) when (LogException.From(exception) is { } fault)
        {
            listener.OnFault(path, fault);
            return false;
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
