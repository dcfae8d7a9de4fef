using Ace.Common;
using Ace.Records;

namespace Ace.Logs;

/// <summary>Where one pass over one file reports to.</summary>
internal sealed class ReadContext(string path, LogListener listener)
{
    private const int MaxKeptText = 4096;
    private const int MaxWarnings = 16;

    private readonly HashSet<string> _warned = [];

    public string Path => path;

    /// <summary>Some line has been reported as bad.</summary>
    public bool HasReported { get; private set; }

    public void Malformed(long line, string reason, ReadOnlySpan<char> text) =>
        Report(LogFault.MalformedLine, line, reason, text);

    public void Report(LogFault fault, long line, string reason, ReadOnlySpan<char> text)
    {
        HasReported = true;
        string kept = text[..Math.Min(text.Length, MaxKeptText)].ToString();
        listener.OnFault(
            path,
            new(fault, $"{reason} It reads: {Wording.Printable(text)}") { Line = line, Text = kept }
        );
    }

    /// <summary>Reports a fault that belongs to no one line, and after which reading goes on.</summary>
    public void Report(LogException fault)
    {
        HasReported = true;
        listener.OnFault(path, fault);
    }

    public void Warn(string warning)
    {
        if (_warned.Count < MaxWarnings && _warned.Add(warning))
        {
            listener.OnWarning(path, warning);
        }
    }

    public void Pulse(double shareRead)
    {
        listener.Cancellation.ThrowIfCancellationRequested();
        listener.OnProgress(path, shareRead);
    }
}
